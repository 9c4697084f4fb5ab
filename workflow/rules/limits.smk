rule misspecified:
    """The closest rival of each true distribution: where the fit of the wrong family settles."""
    name:
        plan.rule_name("misspecified")
    input:
        settings=jobs.settings(plan.rule_name("misspecified")),
    output:
        rivals="results/{name}/misspecified.csv",
    log:
        "results/logs/{name}/misspecified.log",
    wildcard_constraints:
        name=one_of(plan.papers),
    localrule: True
    params:
        paper=plan.part("costly"),
        code=plan.code["misspecified"],
    run:
        jobs.do("misspecified", input, output, params, wildcards, log)


rule moments:
    """AM, AV and the K-S distance of each pair, and the list of cells to simulate."""
    input:
        rivals="results/{name}/misspecified.csv",
        settings=jobs.settings("moments"),
    output:
        moments="results/{name}/moments.csv",
        cells="results/{name}/cells.json",
        cost="results/{name}/cost.txt",
    log:
        "results/logs/{name}/moments.log",
    wildcard_constraints:
        name=one_of(plan.papers),
    localrule: True
    params:
        paper=plan.part("costly"),
        code=plan.code["moments"],
    run:
        jobs.do("moments", input, output, params, wildcards, log)
