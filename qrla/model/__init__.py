"""The paper's equations, the rules for their inputs, and fitting their curves."""
