rule moments:
    """The closest rival, AM, AV and K-S distance of each pair, and the list of cells to simulate."""
    input:
        stamp=plan.stamp("limits"),
    output:
        "results/{name}/moments.csv",
        "results/{name}/cells.json",
        "results/{name}/cost.txt",
    log:
        "results/logs/{name}/moments.log",
    localrule: True
    run:
        work(log, input.stamp, "moments", wildcards.name)


rule simulate:
    """One range of replicates of every cell."""
    input:
        # Not ancient(): Snakemake would then overlook a new stamp whenever this list is remade too.
        cells="results/{name}/cells.json",
        cost="results/{name}/cost.txt",
        stamp=plan.stamp("simulation"),
    output:
        temp("results/{name}/shards/{shard}.npz"),
    log:
        "results/logs/{name}/simulate-{shard}.log",
    resources:
        mem_mb=lambda wildcards, attempt: attempt * 1000,
        runtime=lambda wildcards, input, attempt: attempt * shard_minutes(input.cost, wildcards.shard),
    run:
        work(log, input.stamp, "simulate", wildcards.name, wildcards.shard)


rule merge:
    """Add up the shards."""
    input:
        shards=lambda wildcards: expand(
            "results/{{name}}/shards/{shard}.npz", shard=plan.shards[wildcards.name]
        ),
        stamp=plan.stamp("simulation"),
    output:
        "results/{name}/simulation.npz",
    log:
        "results/logs/{name}/merge.log",
    localrule: True
    run:
        work(log, input.stamp, "merge", wildcards.name)


# Tables, figures and the audit. Papers differ in how many files those are, so each has a rule of its own.
# No paper, study or data set can have a dot in its name.
for name in plan.papers:

    rule:
        name:
            f"results.{name}"
        input:
            f"results/{name}/moments.csv",
            f"results/{name}/simulation.npz",
            stamp=plan.stamps[f"{name}.paper"],
        output:
            plan.files[name],
        log:
            f"results/logs/{name}/results.log",
        localrule: True
        params:
            name=name,
        run:
            work(log, input.stamp, "results", params.name)


# `snakemake tables_dey2012` and its like, unless a user has taken the name.
for name in plan.papers:
    for kind in ("table", "figure"):
        if f"{kind}s_{name}" not in plan.targets:

            rule:
                name:
                    f"{kind}s_{name}"
                input:
                    [file for file in plan.files[name] if file.startswith(f"results/{name}/{kind}")],
