"""Tables, figures and pages. These format results and compute none."""
