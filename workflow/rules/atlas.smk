# The atlas, and that of any study which asks for one. The dots keep these names clear of users' own.


rule:
    """One true family: its members, and the limits against every rival."""
    name:
        "atlas.limits"
    input:
        settings=jobs.settings("atlas.limits"),
    output:
        limits="results/{name}/truths/{part}/limits.json",
        cost="results/{name}/truths/{part}/cost.txt",
    log:
        "results/logs/{name}/limits-{part}.log",
    wildcard_constraints:
        name=one_of(plan.atlases),
        part=r"\d+_\w*",
    resources:
        mem_mb=lambda wildcards, attempt: attempt * 1000,
        runtime=lambda wildcards, attempt: attempt * 30,
    params:
        grid=lambda wildcards: plan.atlases[wildcards.name]["grid"],
        code=plan.code["atlas_limits"],
    run:
        jobs.do("atlas_limits", input, output, params, wildcards, log)


rule:
    """One range of replicates from one true family, fitted by every family."""
    name:
        "atlas.simulate"
    input:
        limits="results/{name}/truths/{part}/limits.json",
        cost="results/{name}/truths/{part}/cost.txt",
        settings=jobs.settings("atlas.simulate"),
    output:
        counts=temp("results/{name}/truths/{part}/{shard}.json"),
    log:
        "results/logs/{name}/simulate-{part}-{shard}.log",
    wildcard_constraints:
        name=one_of(plan.atlases),
        part=r"\d+_\w*",
        shard=r"\d+-\d+",
    resources:
        mem_mb=lambda wildcards, attempt: attempt * 1000,
        runtime=lambda wildcards, input, attempt: attempt * shard_minutes(input.cost, wildcards.shard),
    params:
        grid=lambda wildcards: plan.atlases[wildcards.name]["grid"],
        seed=plan.seed,
        replications=lambda wildcards: plan.atlases[wildcards.name]["replications"],
        code=plan.code["atlas_simulate"],
    run:
        jobs.do("atlas_simulate", input, output, params, wildcards, log)


def atlas_shards(name):
    atlas = plan.atlases[name]
    return lambda wildcards: [
        f"results/{name}/truths/{part}/{shard}.json"
        for part in atlas["grid"]["families"]
        for shard in jobs.shards(
            "atlas.simulate", f"atlas.table.{name}", atlas["shard_size"], name=name, part=part
        )
    ]


for name, atlas in plan.atlases.items():

    rule:
        """The limits and the simulated shares of every pair."""
        name:
            f"atlas.table.{name}"
        input:
            limits=[f"results/{name}/truths/{part}/limits.json" for part in atlas["grid"]["families"]],
            shards=atlas_shards(name),
            settings=jobs.settings(f"atlas.table.{name}"),
        output:
            table=f"results/{name}/atlas.csv",
        log:
            f"results/logs/{name}/atlas_table.log",
        localrule: True
        params:
            grid=atlas["grid"],
            seed=plan.seed,
            replications=atlas["replications"],
            code=plan.code["atlas_table"],
        run:
            jobs.do("atlas_table", input, output, params, wildcards, log)

    rule:
        """The table as heat maps."""
        name:
            f"atlas.page.{name}"
        input:
            table=f"results/{name}/atlas.csv",
            settings=jobs.settings(f"atlas.page.{name}"),
        output:
            page=atlas["page"],
        log:
            f"results/logs/{name}/atlas_page.log",
        localrule: True
        params:
            name=name,
            grid=atlas["grid"],
            seed=plan.seed,
            code=plan.code["atlas_page"],
        run:
            jobs.do("atlas_page", input, output, params, wildcards, log)
