"""One measurement of compare.py, in a process of its own: python measure.py CONTENDER JOB < TEXTS.json"""

import importlib
import json
import sys

from common import time_job

if setup := getattr(importlib.import_module(f"contenders.with_{sys.argv[1]}"), sys.argv[2], None):
    time_job(setup(), json.load(sys.stdin))
else:
    print("null")
