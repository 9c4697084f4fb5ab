"""Files and Python objects to a `Grid` of text under headings. Nothing here knows what a lifetime is."""
