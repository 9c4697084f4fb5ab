rule audit:
    """Printed against recomputed: verdicts, findings and their evidence."""
    input:
        "results/{name}/moments.csv",
        "results/{name}/simulation.npz",
        plan.stamp("paper"),
    output:
        "results/{name}/audit.json",
        "results/{name}/errata.csv",
    log:
        "results/logs/{name}/audit.log",
    localrule: True
    resources:
        mem_mb=300,
        runtime=5,
    params:
        source=plan.source,
    shell:
        "{STAGE} audit {wildcards.name} {params.source:q} 2>{log:q}"


rule errata:
    """One row for each claim of every paper."""
    input:
        expand("results/{name}/audit.json", name=plan.audited),
        plan.stamps["_errata"],
    output:
        "results/errata.csv",
    log:
        "results/logs/errata.log",
    localrule: True
    resources:
        mem_mb=200,
        runtime=2,
    params:
        names=plan.audited,
    shell:
        "{STAGE} errata {params.names} 2>{log:q}"
