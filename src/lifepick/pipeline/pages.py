"""The stages that write pages: a data set's comparison, the errata, the report and an atlas."""

import json
import re
from pathlib import Path

from lifepick.basics.files import strict_json, write_whole
from lifepick.pipeline.run import RESULTS, Run
from lifepick.presenting import provenance as origin
from lifepick.presenting import report as filled
from lifepick.presenting.errata import errata_csv

_KEPT_ERRATA = Path("docs/errata.md")


def compare(run: Run, name: str) -> None:
    import lifepick
    from lifepick.presenting.comparison.page import section

    options = dict(run.datasets[name])
    result = lifepick.compare(Path(options.pop("data")), **options)
    write_whole(RESULTS / name / "compare.html", str(section(result)))
    write_whole(RESULTS / name / "compare.json", strict_json(result))


def errata(run: Run) -> None:
    audits = (json.loads((RESULTS / name / "audit.json").read_text(encoding="utf-8")) for name in run.audited)
    write_whole(RESULTS / "errata.csv", errata_csv([claim for found in audits for claim in found["claims"]]))


def _may_replace_kept_errata(run: Run) -> bool:
    """Only a page that the workflow wrote, in a run no fuller than this one."""
    if not _KEPT_ERRATA.exists():
        return True
    text = _KEPT_ERRATA.read_text(encoding="utf-8", errors="replace")
    mark = re.match(r"<!-- .* replications: (\d+); papers: (.*) -->", text)
    return bool(mark and int(mark[1]) <= run.replications and {*mark[2].split()} <= {*run.audited})


def errata_page(run: Run) -> None:
    page = filled.errata_page(RESULTS, run.audited)
    write_whole(RESULTS / "errata.md", page)
    # This copy is under version control, so it is no output: Snakemake deletes those at will.
    if _may_replace_kept_errata(run):
        write_whole(_KEPT_ERRATA, page)


def provenance(run: Run) -> None:
    write_whole(RESULTS / "provenance.json", strict_json(origin.provenance(run.seed, run.replications)))


def report(run: Run) -> None:
    atlases = {name: Path(page).name for name, page in run.study_atlases.items()}
    page = filled.report_page(RESULTS, run.audited, run.studies, list(run.datasets), atlases)
    write_whole("report/index.html", page)


def atlas_page(run: Run, name: str) -> None:
    import pandas as pd

    from lifepick.families import family_from_key
    from lifepick.presenting import atlas
    from lifepick.questions.atlas.table import MARGIN

    file, families = (
        RESULTS / name / "atlas.csv",
        map(family_from_key, run.atlases[name]["families"].values()),
    )
    page = atlas.atlas_page(
        pd.read_csv(file, keep_default_na=False, na_values=[""]),
        {family.name: family.label for family in families},
        title=f"Atlas of the study {name}" if name in run.papers else "An atlas of lifetime families",
        seed=run.seed,
        margin=MARGIN,
        file=str(file),
    )
    write_whole(run.atlases[name]["page"], page)
