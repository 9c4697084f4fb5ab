# The atlas at full size, for a cluster: `snakemake atlas --configfile workflow/full-atlas.yaml --profile …`
atlas:
  spreads: [0.5, 1, 1.5]
  n: [10, 20, 50, 100, 200, 500, 1000]
  replications: 20000
  shard_size: 1000
