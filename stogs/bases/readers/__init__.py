"""One reader for each kind of basis file. Each returns None for a file that is not of its kind."""
