"""The orbital, and the set of them that a user chose. Nothing here knows of captions or formats."""
