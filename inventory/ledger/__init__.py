"""Inventories, their members, regions, seasons and sources, and the history of changes."""
