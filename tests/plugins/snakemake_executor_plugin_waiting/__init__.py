"""A stand-in for a cluster: `--executor waiting` starts each job afresh, as a scheduler would.

The shell command in WHILE_QUEUED runs before each job, and that in AFTER_JOB after it.
"""

import os
import subprocess

from snakemake_interface_executor_plugins.executors.base import SubmittedJobInfo
from snakemake_interface_executor_plugins.executors.remote import RemoteExecutor
from snakemake_interface_executor_plugins.settings import CommonSettings

common_settings = CommonSettings(
    non_local_exec=True,
    implies_no_shared_fs=False,
    job_deploy_sources=False,
    pass_envvar_declarations_to_cmd=True,
)


class Executor(RemoteExecutor):
    def run_job(self, job):
        node = {name: value for name, value in os.environ.items() if not name.startswith("LIFEPICK")}
        subprocess.run(os.environ.get("WHILE_QUEUED", ":"), shell=True, check=True)
        failed = subprocess.run(self.format_job_exec(job), shell=True, env=node).returncode
        subprocess.run(os.environ.get("AFTER_JOB", ":"), shell=True, check=True)
        self.report_job_submission(SubmittedJobInfo(job, aux={"failed": failed}))

    async def check_active_jobs(self, active_jobs):
        for submitted in active_jobs:
            if submitted.aux.pop("failed"):
                self.report_job_error(submitted)
            else:
                self.report_job_success(submitted)
        return
        yield  # those still running, of which there are none

    def cancel_jobs(self, active_jobs):
        pass
