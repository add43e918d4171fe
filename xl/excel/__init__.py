"""The Excel add-in: its VBA and ribbon, and the code that builds, installs and checks it."""
