import re
import shlex

# One thread a job. The malloc settings keep freed blocks for reuse, which glibc would hand back to the
# system and fault in again at each Newton step.
STAGE = (
    "OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 MALLOC_TRIM_THRESHOLD_=67108864 MALLOC_MMAP_THRESHOLD_=33554432 "
    f"{shlex.quote(sys.executable)} -m lifepick.pipeline"
)


def any_of(names):
    return "|".join(map(re.escape, names)) or "(?!)"


def paper_arguments(name):
    # A function, because Snakemake would take the braces of the JSON for wildcards.
    return lambda wildcards: [name, plan.sources[name]]


wildcard_constraints:
    name=any_of([*plan.papers, *plan.datasets]),
    shard=r"\d+-\d+",
