rule sample_sizes:
    """Asymptotic and simulated sample sizes at five protection levels."""
    input:
        "results/{name}/moments.csv",
        "results/{name}/simulation.npz",
    output:
        "results/{name}/sample_sizes.csv",
    log:
        "results/logs/{name}/sample_sizes.log",
    localrule: True
    resources:
        mem_mb=200,
        runtime=2,
    shell:
        "{STAGE} sample_sizes {wildcards.name} 2>{log:q}"


rule analyses:
    """The data analyses, and every other number outside the tables."""
    input:
        "results/{name}/moments.csv",
        "results/{name}/simulation.npz",
        "results/{name}/sample_sizes.csv",
        plan.stamp("paper"),
    output:
        "results/{name}/analyses.csv",
    log:
        "results/logs/{name}/analyses.log",
    localrule: True
    resources:
        mem_mb=250,
        runtime=2,
    params:
        source=plan.source,
    shell:
        "{STAGE} analyses {wildcards.name} {params.source:q} 2>{log:q}"


rule compare:
    """Which family fits a data set of the user's own."""
    input:
        plan.stamp("data"),
        plan.stamps["_templates"],
    output:
        "results/{name}/compare.json",
        "results/{name}/compare.html",
    log:
        "results/logs/{name}/compare.log",
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        seed=plan.config.seed,
        options=lambda wildcards: plan.datasets[wildcards.name].model_dump_json(exclude={"name"}),
    shell:
        "{STAGE} compare {wildcards.name} {params.seed} {params.options:q} 2>{log:q}"
