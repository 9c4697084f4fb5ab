# Papers differ in how many tables and figures they have, so each gets these two rules of its own.
for name in plan.papers:

    rule:
        name:
            f"tables_{name}"
        input:
            f"results/{name}/moments.csv",
            f"results/{name}/simulation.npz",
            plan.stamps[f"{name}.paper"],
        output:
            plan.table_files(name),
            f"results/{name}/tables.json",
        log:
            f"results/logs/{name}/tables.log",
        localrule: True
        resources:
            mem_mb=250,
            runtime=2,
        params:
            paper=paper_arguments(name),
        shell:
            "{STAGE} tables {params.paper:q} 2>{log:q}"

    rule:
        name:
            f"figures_{name}"
        input:
            f"results/{name}/moments.csv",
            f"results/{name}/simulation.npz",
            f"results/{name}/analyses.csv",
            plan.stamps[f"{name}.paper"],
        output:
            plan.figure_files(name),
            f"results/{name}/figures.json",
        log:
            f"results/logs/{name}/figures.log",
        localrule: True
        resources:
            mem_mb=300,
            runtime=2,
        params:
            paper=paper_arguments(name),
        shell:
            "{STAGE} figures {params.paper:q} 2>{log:q}"
