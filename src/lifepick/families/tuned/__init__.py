"""The families whose likelihoods are written out in full, for speed."""
