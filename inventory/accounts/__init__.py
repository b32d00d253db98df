"""People, signing in, and the one-time links that make accounts."""
