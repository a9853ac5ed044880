"""Molecules, through Gaussian fits and PySCF."""
