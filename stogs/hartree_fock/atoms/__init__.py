"""The solver for atoms, on a radial grid."""
