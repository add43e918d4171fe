"""Sales histories, in whichever layout they have."""
