"""Integrals between functions on two centres."""
