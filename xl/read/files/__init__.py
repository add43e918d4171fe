"""The cells of each kind of file."""
