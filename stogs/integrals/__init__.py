"""Integrals over the orbitals, as matrices and tables."""
