# The atlas, and that of any study which asks for one. The dots keep these names clear of users' own.
TRUTH = "results/{name}/truths/{part}"


wildcard_constraints:
    part=r"\d+_\w*",


rule:
    """One true family: its members, and the limits against every rival."""
    name:
        "atlas.limits"
    input:
        stamp=plan.stamp("atlas_limits"),
    output:
        f"{TRUTH}/limits.json",
        f"{TRUTH}/cost.txt",
    log:
        "results/logs/{name}/limits-{part}.log",
    resources:
        mem_mb=lambda wildcards, attempt: attempt * 1000,
        runtime=lambda wildcards, attempt: attempt * 30,
    run:
        work(log, input.stamp, "atlas_limits", wildcards.name, wildcards.part)


rule:
    """One range of replicates from one true family, fitted by every family."""
    name:
        "atlas.simulate"
    input:
        f"{TRUTH}/limits.json",
        cost=f"{TRUTH}/cost.txt",
        stamp=plan.stamp("atlas_simulation"),
    output:
        temp(f"{TRUTH}/{{shard}}.json"),
    log:
        "results/logs/{name}/simulate-{part}-{shard}.log",
    resources:
        mem_mb=lambda wildcards, attempt: attempt * 1000,
        runtime=lambda wildcards, input, attempt: attempt * shard_minutes(input.cost, wildcards.shard),
    run:
        work(log, input.stamp, "atlas_simulate", wildcards.name, wildcards.part, wildcards.shard)


for name, atlas in plan.atlases.items():

    rule:
        name:
            f"atlas.table.{name}"
        input:
            expand(f"{TRUTH}/limits.json", name=name, part=atlas["families"]),
            [
                f"results/{name}/truths/{part}/{shard}.json"
                for part in atlas["families"]
                for shard in plan.shards[f"{name}/{part}"]
            ],
            stamp=plan.stamps[f"{name}.atlas_simulation"],
        output:
            f"results/{name}/atlas.csv",
        log:
            f"results/logs/{name}/atlas_table.log",
        localrule: True
        params:
            name=name,
        run:
            work(log, input.stamp, "atlas_table", params.name)

    rule:
        name:
            f"atlas.page.{name}"
        input:
            f"results/{name}/atlas.csv",
            stamp=plan.stamps[f"{name}.atlas_page"],
        output:
            atlas["page"],
        log:
            f"results/logs/{name}/atlas_page.log",
        localrule: True
        params:
            name=name,
        run:
            work(log, input.stamp, "atlas_page", params.name)
