"""A frozen run as pages, charts and files. Nothing here calculates an emission."""
