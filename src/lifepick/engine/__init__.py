"""Fitting, limits and simulation, for any family."""
