"""What ties the parts together: the start command, the first pages, examples and the manual."""
