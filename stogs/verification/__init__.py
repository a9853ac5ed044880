"""`stogs verify`: proof, from our own printed formulas, of what is claimed for them."""
