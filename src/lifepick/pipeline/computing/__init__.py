"""The stages that compute, and the files that they leave."""
