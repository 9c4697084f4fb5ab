"""Life data, and batches of samples as the fits take them."""
