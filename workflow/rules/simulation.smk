rule simulate:
    """One range of replicates of every cell."""
    input:
        # Not ancient(): Snakemake would then overlook a new stamp whenever this list is remade too.
        cells="results/{name}/cells.json",
        stamp=plan.stamp("simulation"),
    output:
        temp("results/{name}/shards/{shard}.npz"),
    log:
        "results/logs/{name}/simulate-{shard}.log",
    resources:
        mem_mb=300,
        runtime=lambda wildcards, input, attempt: attempt * plan.shard_minutes(input.cells),
    params:
        seed=plan.config.seed,
        replications=plan.config.replications,
    shell:
        "{STAGE} simulate {wildcards.name} {wildcards.shard} {input.stamp:q} {params.seed} {params.replications} 2>{log:q}"


rule merge:
    """Add up the shards, and count the fits that failed."""
    input:
        shards=expand("results/{{name}}/shards/{shard}.npz", shard=plan.shards),
        stamp=plan.stamp("simulation"),
    output:
        "results/{name}/simulation.npz",
        "results/{name}/simulation.csv",
    log:
        "results/logs/{name}/merge.log",
    localrule: True
    resources:
        mem_mb=300,
        runtime=2 + len(plan.shards) // 200,
    params:
        size=plan.config.shard_size,
        seed=plan.config.seed,
        replications=plan.config.replications,
    shell:
        "{STAGE} merge {wildcards.name} {params.size} {input.stamp:q} {params.seed} {params.replications} 2>{log:q}"
