"""`snakemake --logger lifepick`: one line of progress in place of the text for each job.

That text stays in .snakemake/log/. Snakemake finds a plugin by the name of its package.
"""

import logging
import sys
from pathlib import Path
from typing import Any

import snakemake
from snakemake_interface_logger_plugins.base import LogHandlerBase
from snakemake_interface_logger_plugins.common import LogEvent

_BAR, _LOG_LINES = 30, 12
_LINES = 4  # of progress, where the output is a file and a line cannot be rewritten
_SNAKEMAKE = str(Path(snakemake.__file__).parent)  # its plugins' folders begin with this too


def _failure(job: dict[str, Any]) -> str:
    """The end of the job's logs. On a cluster, the scheduler's log is among them."""
    lines = [f"Error in rule {job['rule_name']}: {job['rule_msg'] or ''}".strip()]
    for log in filter(Path.is_file, map(Path, job["log"])):
        end = log.read_text(errors="replace").splitlines()[-_LOG_LINES:]
        lines += [f"  {line}" for line in (*end, f"(from {log})")]
    return "\n".join(lines)


class LogHandler(LogHandlerBase):
    """Warnings, errors and a user's own messages pass. So does everything until a real run starts."""

    writes_to_stream = needs_rulegraph = True
    writes_to_file = has_filter = has_formatter = False

    def __post_init__(self) -> None:
        shown = self.common_settings
        self._stream = sys.stdout if shown.stdout else sys.stderr
        self._shows_all = shown.dryrun or shown.verbose or shown.printshellcmds or shown.debug_dag
        self._is_running = self._line_is_open = False
        self._lines_written, self._rules = 0, list[str]()

    def emit(self, record: logging.LogRecord) -> None:
        event, fields = getattr(record, "event", None), vars(record)
        is_the_users = fields.get("rule_msg") or not record.pathname.startswith(_SNAKEMAKE)
        if event == LogEvent.RULEGRAPH:
            self._rules = [node["rule"] for node in fields["rulegraph"]["nodes"]]
        elif event == LogEvent.WORKFLOW_STARTED:
            self._is_running = True
        elif event == LogEvent.JOB_ERROR and fields["log"]:
            self._say(_failure(fields))
        elif record.levelno >= logging.WARNING:
            if "the job failed, and its log says why" not in record.getMessage():
                self._say(self.format(record))
        elif self._shows_all or is_the_users or not self._is_running:
            self._say(self.format(record))
        elif event == LogEvent.RUN_INFO and "stats" in fields:
            self._show(0, fields["stats"]["total"])
        elif event == LogEvent.PROGRESS:
            self._show(fields["done"], fields["total"])
        elif record.getMessage().startswith("Nothing to be done"):
            self._say(f"Nothing to be done. {self._where()}")
        if event == LogEvent.PROGRESS and fields["done"] == fields["total"]:
            self._say(self._where())

    def _say(self, text: str) -> None:
        if text not in ("", "None"):
            print("\n" * self._line_is_open + text, file=self._stream, flush=True)
            self._line_is_open = False

    def _show(self, done: int, total: int) -> None:
        line = f"[{'#' * (_BAR * done // total):{_BAR}}] {done} of {total} jobs done"
        if self._stream.isatty():
            print(f"\r{line}", end="", file=self._stream, flush=True)
            self._line_is_open = True
        elif _LINES * done // total > self._lines_written:
            self._say(line)
            self._lines_written = _LINES * done // total

    def _where(self) -> str:
        atlases = (rule.removeprefix("atlas.page.") for rule in self._rules if rule.startswith("atlas.page."))
        names = [*(f"atlas-{name}" for name in atlases), *["index"] * ("report" in self._rules)]
        names += ["atlas"] * ("atlas-atlas" in names)
        pages = sorted(
            str(page.absolute()) for name in names if (page := Path(f"report/{name}.html")).exists()
        )
        if pages:
            return f"Open {' and '.join(pages)}"
        return f"The results are in {Path('results').absolute()}" if Path("results").is_dir() else ""
