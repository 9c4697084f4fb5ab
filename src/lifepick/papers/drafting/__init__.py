"""From the tables of a manuscript to a paper file. docs/draft.md is its manual."""
