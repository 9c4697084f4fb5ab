"""Every family as the truth against every other: what the pairwise papers tabulate, for all pairs."""
