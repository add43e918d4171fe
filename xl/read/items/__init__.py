"""Item lists: header → columns → rows."""
