"""Starting a batch, and pressing Ctrl-C at it."""

import os
import signal
import subprocess
import sys

from ..conftest import ROOT

# Windows sends Ctrl-C to a whole console, or to nothing. So a thread of the batch raises it, when it is told to.
_LISTENING = """
import os, signal, sys, threading, time
from bidilayout.cli import start

def listen(sign):
    while True:
        time.sleep(0.005)
        if os.path.isdir(sign):
            os.rmdir(sign)
            signal.raise_signal(signal.SIGINT)

threading.Thread(target=listen, args=[os.environ["CTRL_C"]], daemon=True).start()
sys.exit(start())
"""


def started(command):
    if sys.platform != "win32":
        return subprocess.Popen(command, cwd=ROOT, stderr=subprocess.PIPE, process_group=0)
    sign = f"{command[command.index('-o') + 1]}.ctrl-c"
    command = [sys.executable, "-c", _LISTENING, *command[3:]]
    process = subprocess.Popen(command, cwd=ROOT, stderr=subprocess.PIPE, env=os.environ | {"CTRL_C": sign})
    process.sign = sign
    return process


def interrupt(process):
    if sys.platform == "win32":
        os.makedirs(process.sign, exist_ok=True)
    else:
        os.killpg(process.pid, signal.SIGINT)
