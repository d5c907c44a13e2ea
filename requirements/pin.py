"""Resolve book.in and dev.in into the two files of pins, and prove that wheels alone satisfy them.

Versions that are already pinned stay. Arguments go to uv, as in ``--upgrade-package ruff``.
"""

import os
import subprocess
import sys
from itertools import product
from pathlib import Path

from supported import PYTHONS

ROOT = Path(__file__).resolve().parent.parent
PLATFORMS = (
    "x86_64-manylinux_2_28",
    "aarch64-manylinux_2_28",
    "x86_64-apple-darwin",
    "aarch64-apple-darwin",
    "x86_64-pc-windows-msvc",
)
OLDEST_MACOS = "13.0"
# One version of each package for everyone, from the first release of the oldest Python on.
UNIVERSAL = (
    "--universal",
    f"--python-version={PYTHONS[0]}.0",
    "--fork-strategy=fewest",
    "--no-annotate",
    "--custom-compile-command=make pins",
)


def resolve(*arguments: str) -> bool:
    """Run uv's resolver with no source distributions, and say whether it found a solution."""
    command = [sys.executable, "-m", "uv", "pip", "compile", "--quiet", "--only-binary=:all:"]
    environment = os.environ | {"MACOSX_DEPLOYMENT_TARGET": OLDEST_MACOS}
    run = subprocess.run([*command, *arguments], cwd=ROOT, env=environment, stdout=subprocess.PIPE)
    return run.returncode == 0


def main() -> int:
    for *inputs, output in (
        ("requirements/book.in", "requirements.txt"),
        ("requirements.txt", "requirements/dev.in", "requirements-dev.txt"),
    ):
        if not resolve(*UNIVERSAL, *inputs, f"--output-file={output}", *sys.argv[1:]):
            return 1
    for python, platform in product(PYTHONS, PLATFORMS):
        target = (f"--python-version={python}.0", f"--python-platform={platform}")
        if not resolve("requirements-dev.txt", *target):
            print(f"The pins do not install on Python {python}, {platform}.", file=sys.stderr)
            return 1
    print(f"Wheels exist for Python {', '.join(PYTHONS)} on {', '.join(PLATFORMS)}.")
    return 0


if __name__ == "__main__":
    sys.exit(main())
