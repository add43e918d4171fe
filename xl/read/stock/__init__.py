"""Today's stock and purchase order lines, from the item list or from files of their own."""
