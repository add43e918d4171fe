"""The edition that needs no macros: the model as worksheet formulas."""
