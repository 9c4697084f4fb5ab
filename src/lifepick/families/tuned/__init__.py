"""The families whose likelihoods are written out by hand, for speed."""
