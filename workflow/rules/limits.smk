rule misspecified:
    """The closest rival of every pair that a paper asks about."""
    input:
        plan.stamp("limits"),
    output:
        "results/{name}/misspecified.csv",
    log:
        "results/logs/{name}/misspecified.log",
    localrule: True
    resources:
        mem_mb=200,
        runtime=2,
    params:
        source=plan.source,
    shell:
        "{STAGE} misspecified {wildcards.name} {params.source:q} 2>{log:q}"


rule moments:
    """AM, AV and the K-S distance of each pair, and the list of cells to simulate."""
    input:
        "results/{name}/misspecified.csv",
    output:
        moments="results/{name}/moments.csv",
        cells="results/{name}/cells.json",
    log:
        "results/logs/{name}/moments.log",
    localrule: True
    resources:
        mem_mb=200,
        runtime=2,
    params:
        source=plan.source,
    shell:
        "{STAGE} moments {wildcards.name} {params.source:q} 2>{log:q}"
