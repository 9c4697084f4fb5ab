"""One line of progress in place of Snakemake's text for each job, which stays in .snakemake/log/."""

import logging
import sys
from pathlib import Path
from typing import Any

from lifepick.pipeline.run import RESULTS
from lifepick.pipeline.workers import JOB_FAILED

_BAR, _LOG_LINES = 30, 12
_LINES = 4  # of progress, where the output is a file and a line cannot be rewritten


def _show_failure(job: dict[str, Any]) -> None:
    """The end of the job's logs. On a cluster, the scheduler's log is among them."""
    print(f"Error in rule {job['rule_name']}: {job['rule_msg'] or ''}".strip(), file=sys.stderr)
    for log in map(Path, job["log"]):
        if log.is_file():
            lines = log.read_text(errors="replace").splitlines()[-_LOG_LINES:]
            print("".join(f"  {line}\n" for line in [*lines, f"(from {log})"]), end="", file=sys.stderr)


class Console(logging.Filter):
    """Warnings and errors pass. So does everything in a dry run, or with --verbose or --printshellcmds."""

    def __init__(self, workflow: Any):
        super().__init__()
        self._workflow, self._line_is_open, self._lines_written = workflow, False, 0
        shown = workflow.output_settings
        self._is_installed = False
        if workflow.is_main_process and not (shown.verbose or shown.printshellcmds):
            for handler in workflow.logger_manager.logger.handlers:
                if handler.name == "DefaultStreamHandler":  # which a logger plugin may have replaced
                    handler.addFilter(self)
                    self._is_installed = True

    def filter(self, record: logging.LogRecord) -> bool:
        event = str(getattr(record, "event", ""))
        if record.levelno >= logging.WARNING:
            self._close_line()
            if event == "job_error":
                _show_failure(vars(record))
            return event != "job_error" and JOB_FAILED not in str(record.msg)
        if self._workflow.executor_plugin is None or self._workflow.dryrun:
            return event != "workflow_started"
        if event == "progress":
            self._show(vars(record)["done"], vars(record)["total"])
        elif str(record.msg).startswith("Nothing to be done"):
            self.finish("Nothing to be done. ")
        return False

    def _show(self, done: int, total: int) -> None:
        line = f"[{'#' * (_BAR * done // total):{_BAR}}] {done} of {total} jobs done"
        if sys.stderr.isatty():
            print(f"\r{line}", end="", file=sys.stderr, flush=True)
            self._line_is_open = True
        elif _LINES * done // total > self._lines_written:
            print(line, file=sys.stderr, flush=True)
            self._lines_written = _LINES * done // total

    def _close_line(self) -> None:
        if self._line_is_open:
            print(file=sys.stderr)
            self._line_is_open = False

    def start(self) -> None:
        if self._is_installed and not self._workflow.output_settings.quiet:
            self._show(0, len(self._workflow.dag))

    def finish(self, preamble: str = "") -> None:
        """Say where to look."""
        self._close_line()
        if self._workflow.output_settings.quiet:
            return
        outputs = (Path(file) for job in self._workflow.dag.jobs for file in job.output)
        pages = sorted(str(path.absolute()) for path in outputs if path.parts[0] == "report")
        where = f"Open {' and '.join(pages)}" if pages else f"The results are in {RESULTS.absolute()}"
        print(preamble + where, file=sys.stderr)
