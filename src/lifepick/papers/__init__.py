"""Papers as data: their format, and recomputing what they describe. Nothing here reads a printed value."""
