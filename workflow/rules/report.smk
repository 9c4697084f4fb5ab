rule provenance:
    """The seed, versions and commit."""
    input:
        plan.stamps["_provenance"],
    output:
        "results/provenance.json",
    log:
        "results/logs/provenance.log",
    localrule: True
    resources:
        mem_mb=100,
        runtime=1,
    params:
        seed=plan.config.seed,
        replications=plan.config.replications,
    shell:
        "{STAGE} provenance {params.seed} {params.replications} 2>{log:q}"


rule errata_page:
    """The findings, for those who run nothing."""
    input:
        expand("results/{name}/{file}.json", name=plan.audited, file=["audit", "tables"]),
        plan.stamps["_templates"],
    output:
        plan.errata_pages() or "results/errata.md",
    log:
        "results/logs/errata_page.log",
    localrule: True
    resources:
        mem_mb=100,
        runtime=1,
    params:
        names=" ".join(plan.audited),
    shell:
        "{STAGE} errata_page {params.names:q} {output:q} 2>{log:q}"


rule report:
    """Everything, in one file that opens offline."""
    input:
        [plan.files(name) for name in [*plan.papers, *plan.datasets]],
        "results/provenance.json",
        plan.stamps["_templates"],
    output:
        "report/index.html",
    log:
        "results/logs/report.log",
    localrule: True
    resources:
        mem_mb=200,
        runtime=2,
    params:
        contents=lambda wildcards: json.dumps(
            {"papers": plan.audited, "studies": plan.studies, "datasets": list(plan.datasets)}
        ),
    shell:
        "{STAGE} report {output:q} {params.contents:q} 2>{log:q}"
