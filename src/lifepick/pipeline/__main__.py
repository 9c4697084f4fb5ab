"""One job of the workflow: `python -m lifepick.pipeline RUN STAMP STAGE …`. Only the rules call it."""

import gc
import sys
from importlib import import_module
from pathlib import Path

from lifepick.basics.errors import InputError
from lifepick.pipeline import stamps
from lifepick.pipeline.run import Run

# A job imports only its own stage's module, because start-up is most of a small job's time.
_HOMES = {
    **dict.fromkeys(("moments", "simulate", "merge"), "computing.stages"),
    "results": "results",
    **dict.fromkeys(("atlas_limits", "atlas_simulate", "atlas_table"), "atlas"),
    **dict.fromkeys(("compare", "errata", "errata_page", "provenance", "report", "atlas_page"), "pages"),
}


def main(record: str, stamp: str, stage: str, *arguments: str) -> None:
    run = Run.load(record)
    # The settings travel in the record. Code and data files cannot, so they are checked.
    stamps.check_unchanged(run.sources[stamp])
    stamps.use(Path(stamp))
    getattr(import_module(f"lifepick.pipeline.{_HOMES[stage]}"), stage)(run, *arguments)
    stamps.check_unchanged(run.sources[stamp])


if __name__ == "__main__":
    gc.set_threshold(100_000)  # imports make many objects and little garbage
    try:
        main(*sys.argv[1:])
    except (InputError, OSError) as error:
        sys.exit(f"lifepick: {error}")
    gc.freeze()  # spares the sweep at exit
