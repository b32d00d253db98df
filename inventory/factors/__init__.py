"""The factor library: published defaults, a country's own factors, and methods by scope."""
