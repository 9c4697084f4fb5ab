"""Judging printed fits: against the maximum, against each other, and against other versions of the data."""
