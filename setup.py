"""The traditional commands, handed to pip and meson-python. The build itself is described in meson.build."""

import subprocess
import sys
from pathlib import Path

COMMANDS = {
    "install": ["pip", "install", "."],
    "build": ["pip", "wheel", "--no-deps", "--wheel-dir", "build", "."],
    "bdist_wheel": ["pip", "wheel", "--no-deps", "--wheel-dir", "dist", "."],
    "sdist": ["build", "--sdist"],
}

if __name__ == "__main__":
    if len(sys.argv) < 2 or sys.argv[1] not in COMMANDS:
        sys.exit(f"usage: setup.py {' | '.join(COMMANDS)} [options for pip or build]")
    sys.exit(subprocess.call([sys.executable, "-m", *COMMANDS[sys.argv[1]], *sys.argv[2:]], cwd=Path(__file__).parent))
