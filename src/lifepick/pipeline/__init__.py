"""The library side of the Snakemake workflow: its configuration, its stages and their files."""
