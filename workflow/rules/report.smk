rule compare:
    """Which family fits a data set of the user's own."""
    input:
        stamp=plan.stamp("data"),
    output:
        "results/{name}/compare.json",
        "results/{name}/compare.html",
    log:
        "results/logs/{name}/compare.log",
    resources:
        mem_mb=lambda wildcards, attempt: attempt * 1500,
        runtime=lambda wildcards, attempt: attempt * 30,
    run:
        work(log, input.stamp, "compare", wildcards.name)


rule errata:
    """One row for each claim of every paper."""
    input:
        expand("results/{name}/audit.json", name=plan.audited),
        stamp=plan.stamps["_errata"],
    output:
        "results/errata.csv",
    log:
        "results/logs/errata.log",
    localrule: True
    run:
        work(log, input.stamp, "errata")


rule errata_page:
    """The findings, for those who run nothing."""
    input:
        [plan.files[name] for name in plan.audited],
        stamp=plan.stamps["_errata_page"],
    output:
        "results/errata.md",
    log:
        "results/logs/errata_page.log",
    localrule: True
    run:
        work(log, input.stamp, "errata_page")


rule provenance:
    """The seed, versions and commit."""
    input:
        stamp=plan.stamps["_provenance"],
    output:
        "results/provenance.json",
    log:
        "results/logs/provenance.log",
    localrule: True
    run:
        work(log, input.stamp, "provenance")


rule report:
    """Everything, in one file that opens offline."""
    input:
        list(plan.files.values()),
        "results/provenance.json",
        stamp=plan.stamps["_report"],
    output:
        "report/index.html",
    log:
        "results/logs/report.log",
    localrule: True
    run:
        work(log, input.stamp, "report")
