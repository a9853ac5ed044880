"""Text to a formula, for `verify` and `audit`."""
