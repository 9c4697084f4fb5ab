rule simulate:
    """One range of replicates of every cell."""
    input:
        cells="results/{name}/cells.json",
        cost="results/{name}/cost.txt",
        settings=jobs.settings("simulate"),
    output:
        counts=temp("results/{name}/shards/{shard}.npz"),
    log:
        "results/logs/{name}/simulate-{shard}.log",
    wildcard_constraints:
        name=one_of(plan.papers),
        shard=r"\d+-\d+",
    resources:
        mem_mb=lambda wildcards, attempt: attempt * 1000,
        runtime=lambda wildcards, input, attempt: attempt * shard_minutes(input.cost, wildcards.shard),
    params:
        seed=plan.seed,
        replications=plan.replications,
        code=plan.code["simulate"],
    run:
        jobs.do("simulate", input, output, params, wildcards, log)


rule merge:
    """Add up the shards, for the simulated PCS of every cell."""
    input:
        shards=lambda wildcards: expand(
            "results/{{name}}/shards/{shard}.npz",
            shard=jobs.shards("simulate", "merge", plan.shard_size, name=wildcards.name),
        ),
        cells="results/{name}/cells.json",
        settings=jobs.settings("merge"),
    output:
        counts="results/{name}/simulation.npz",
        summary="results/{name}/simulation.csv",
    log:
        "results/logs/{name}/merge.log",
    wildcard_constraints:
        name=one_of(plan.papers),
    localrule: True
    params:
        seed=plan.seed,
        replications=plan.replications,
        code=plan.code["merge"],
    run:
        jobs.do("merge", input, output, params, wildcards, log)
