"""Formulas and names, and how each notation writes them."""
