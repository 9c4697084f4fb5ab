"""Which family fits one data set, how sure that is, and what is at stake. docs/compare.md has the method."""
