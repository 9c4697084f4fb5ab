"""Which family fits one data set."""
