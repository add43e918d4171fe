"""What a policy would have delivered on past sales."""
