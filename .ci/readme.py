"""Run a block of commands from README.md, so that the checks use the very commands that a reader copies.

    python .ci/readme.py NAME

The block is the one that follows the line `<!-- ci: NAME -->`, or `<!-- ci: NAME-windows -->` on Windows.
"""

import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def marked_block(name):
    """Return the commands of the code block that is marked with a name."""
    marker = f"<!-- ci: {name} -->"
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    blocks = re.findall(rf"^{re.escape(marker)}\s*^```\w*\n(.*?)^```", readme, re.DOTALL | re.MULTILINE)
    if len(blocks) != 1:
        sys.exit(f"README.md must have exactly one code block after the line {marker}, but it has {len(blocks)}.")
    return blocks[0]


def run_block(name):
    """Run the commands of a block in the project's folder, and stop at the first that fails."""
    if sys.platform == "win32":
        lines = filter(str.strip, marked_block(f"{name}-windows").splitlines())
        return subprocess.run(" && ".join(lines), shell=True, cwd=ROOT).returncode
    return subprocess.run(["bash", "-euc", marked_block(name)], cwd=ROOT).returncode


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    sys.exit(run_block(sys.argv[1]))
