"""All that an agency hands in or files, from one frozen run."""
