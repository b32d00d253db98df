"""Users' files and typed text, turned into clean tables and numbers. No models."""
