"""The language that paper files and formulas share."""
