"""What several features say of a basis or of a chosen set of orbitals."""
