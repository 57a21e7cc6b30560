"""Take one measurement for compare.py, in a separate process.

python benchmarks/measure.py CONTENDER JOB < TEXTS.json

It prints the result of `time_job` as JSON, or null if the contender does not have that job. For the job
`pdf_of`, it prints the mean number of bytes in the PDFs of the timed texts.
"""

import importlib
import json
import statistics
import sys

from common import time_job


def main() -> None:
    contender_name, job_name = sys.argv[1:]
    contender = importlib.import_module(f"contenders.with_{contender_name}")
    job = getattr(contender, job_name, None)
    texts = json.load(sys.stdin)
    if job is None:
        result = None
    elif job_name == "pdf_of":
        result = statistics.mean(len(job(text)) for text in texts["timed"])
    else:
        result = time_job(job(), texts)
    print(json.dumps(result))


if __name__ == "__main__":
    main()
