"""Holding printed values against recomputed ones. Only this package sees both."""
