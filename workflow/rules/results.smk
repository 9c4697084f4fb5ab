rule sample_sizes:
    """Asymptotic and simulated sample sizes at five levels of PCS."""
    name:
        plan.rule_name("sample_sizes")
    input:
        moments="results/{name}/moments.csv",
        counts="results/{name}/simulation.npz",
        settings=jobs.settings(plan.rule_name("sample_sizes")),
    output:
        sizes="results/{name}/sample_sizes.csv",
    log:
        "results/logs/{name}/sample_sizes.log",
    wildcard_constraints:
        name=one_of(plan.papers),
    localrule: True
    params:
        code=plan.code["sample_sizes"],
    run:
        jobs.do("sample_sizes", input, output, params, wildcards, log)


rule analyses:
    """The data analyses, and every other number outside the tables."""
    name:
        plan.rule_name("analyses")
    input:
        moments="results/{name}/moments.csv",
        counts="results/{name}/simulation.npz",
        settings=jobs.settings(plan.rule_name("analyses")),
    output:
        analyses="results/{name}/analyses.csv",
    log:
        "results/logs/{name}/analyses.log",
    wildcard_constraints:
        name=one_of(plan.papers),
    localrule: True
    params:
        paper=plan.part("text"),
        code=plan.code["analyses"],
    run:
        jobs.do("analyses", input, output, params, wildcards, log)


# Papers differ in how many tables and figures they have, so each has these two rules of its own.
for name in plan.papers:

    rule:
        """The tables, as CSV, LaTeX and HTML."""
        name:
            f"tables.{name}"
        input:
            moments=f"results/{name}/moments.csv",
            counts=f"results/{name}/simulation.npz",
            settings=jobs.settings(f"tables.{name}"),
        output:
            table_files(name, ["csv", "tex"]),
            reported(table_files(name, ["html"]), name, "Table", plan.tables[name]),
            record=f"results/{name}/tables.json",
        log:
            f"results/logs/{name}/tables.log",
        localrule: True
        params:
            name=name,
            paper=plan.parts[name]["text"],
            code=plan.code["tables"],
        run:
            jobs.do("tables", input, output, params, wildcards, log)

    rule:
        """The figures, as SVG and PDF."""
        name:
            f"figures.{name}"
        input:
            moments=f"results/{name}/moments.csv",
            counts=f"results/{name}/simulation.npz",
            settings=jobs.settings(f"figures.{name}"),
        output:
            reported(figure_files(name, ["svg"]), name, "Figure", plan.figures[name]),
            figure_files(name, ["pdf"]),
            record=f"results/{name}/figures.json",
        log:
            f"results/logs/{name}/figures.log",
        localrule: True
        params:
            name=name,
            paper=plan.parts[name]["figures"],
            code=plan.code["figures"],
        run:
            jobs.do("figures", input, output, params, wildcards, log)


rule audit:
    """What the paper prints against our values: verdicts, findings and their evidence."""
    name:
        plan.rule_name("audit")
    input:
        moments="results/{name}/moments.csv",
        counts="results/{name}/simulation.npz",
        settings=jobs.settings(plan.rule_name("audit")),
    output:
        errata="results/{name}/errata.csv",
        record="results/{name}/audit.json",
    log:
        "results/logs/{name}/audit.log",
    wildcard_constraints:
        name=one_of(plan.audited),
    localrule: True
    params:
        paper=plan.part("text"),
        code=plan.code["audit"],
    run:
        jobs.do("audit", input, output, params, wildcards, log)
