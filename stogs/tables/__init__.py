"""The table of orbitals, in every format."""
