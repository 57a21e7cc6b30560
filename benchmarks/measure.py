"""Take one measurement for compare.py, in a separate process.

python benchmarks/measure.py CONTENDER JOB < TEXTS.json

It prints the result of `time_job` as JSON, or null if the contender does not have that job.
"""

import importlib
import json
import sys

from common import time_job


def main() -> None:
    contender_name, job_name = sys.argv[1:]
    contender = importlib.import_module(f"contenders.with_{contender_name}")
    set_up_job = getattr(contender, job_name, None)
    seconds = time_job(set_up_job(), json.load(sys.stdin)) if set_up_job else None
    print(json.dumps(seconds))


if __name__ == "__main__":
    main()
