"""Results as sheets and CSV. The writers compute nothing."""
