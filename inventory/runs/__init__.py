"""From records or a file to a frozen result: snapshot, methods, runs and their equations."""
