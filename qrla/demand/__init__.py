"""From past sales to the model's demand and σ."""
