"""A table of offers, read with the item list's header finding, words and numbers."""
