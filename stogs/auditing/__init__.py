"""`stogs audit`: anyone's table against the exact functions."""
