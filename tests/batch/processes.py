"""Helpers that start a batch in another process, and interrupt it as Ctrl-C does."""

import os
import signal
import subprocess
import sys

from ..conftest import ROOT

# Windows can send Ctrl-C only to a whole console. So there, a thread of the batch raises it when a folder appears.
_WINDOWS_SCRIPT = """
import os, signal, sys, threading, time
from bidilayout.cli import start

def listen(trigger_folder):
    while True:
        time.sleep(0.005)
        if os.path.isdir(trigger_folder):
            os.rmdir(trigger_folder)
            signal.raise_signal(signal.SIGINT)

threading.Thread(target=listen, args=[os.environ["CTRL_C"]], daemon=True).start()
sys.exit(start())
"""


def start_batch(command):
    if sys.platform != "win32":
        return subprocess.Popen(command, cwd=ROOT, stderr=subprocess.PIPE, process_group=0)
    trigger_folder = f"{command[command.index('-o') + 1]}.ctrl-c"
    command = [sys.executable, "-c", _WINDOWS_SCRIPT, *command[3:]]
    process = subprocess.Popen(command, cwd=ROOT, stderr=subprocess.PIPE, env=os.environ | {"CTRL_C": trigger_folder})
    process.trigger_folder = trigger_folder
    return process


def interrupt(process):
    if sys.platform == "win32":
        os.makedirs(process.trigger_folder, exist_ok=True)
    else:
        os.killpg(process.pid, signal.SIGINT)
