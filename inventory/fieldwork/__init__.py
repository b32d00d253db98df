"""From chamber measurements to a country's own factor."""
