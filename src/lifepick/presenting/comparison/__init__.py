"""A comparison in words, plots and a page."""
