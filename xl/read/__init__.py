"""Files → sheets → named values. The readers hold no inventory rules."""
