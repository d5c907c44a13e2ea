"""Make what a reader takes away: the package's wheel, and notebooks that install it."""

import copy
import re
import shutil
from collections.abc import Callable, Sequence
from pathlib import Path

from hatchling.builders.wheel import WheelBuilder
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell

import pcbook
from bookkit import conventions, notebooks
from bookkit.project import ROOT

Edition = Callable[[NotebookNode], NotebookNode]

# pip is always given a file or an address: a registry's package named pcbook would be a stranger's.
_SET_UP = """\
# Set-up: installs the book's package if this Python lacks it.
import importlib.util
import os
import subprocess
import sys

if not importlib.util.find_spec("pcbook"):
    wheel = os.path.abspath("{wheel}")
    if not os.path.exists(wheel):
        {otherwise}
    options = ["--no-deps"] if "google.colab" in sys.modules else []  # Colab has the rest
    subprocess.check_call([sys.executable, "-m", "pip", "install", "--quiet", *options, wheel])
    importlib.invalidate_caches()
    print("Installed. If the sliders do not show, reload this page.")"""
_ASK = """raise FileNotFoundError(f"Download {wheel} from the book's page 'Run it yourself'.")"""
_LOCAL_LINK = re.compile(r"\]\(([\w-]+(?:/[\w-]+)*\.\w+)[#)]")


def build_wheel(directory: Path) -> Path:
    """Build the package's wheel in ``directory``, without the network, and return its path."""
    # A copy of the book alone has no package of its own, and uses the one that Python imports.
    source = ROOT if (ROOT / "pyproject.toml").exists() else Path(pcbook.__file__).parents[1]
    directory.mkdir(parents=True, exist_ok=True)
    (wheel,) = WheelBuilder(str(source)).build(directory=str(directory), versions=["standard"])
    return Path(wheel)


def without_checks(notebook: NotebookNode) -> NotebookNode:
    """Return a copy of a chapter without its check cells."""
    result = copy.deepcopy(notebook)
    result.cells = [cell for cell in result.cells if not conventions.tagged(cell, "check")]
    return result


def with_set_up(notebook: NotebookNode, wheel: str, url: str = "") -> NotebookNode:
    """Return a copy whose first code cell installs ``wheel``, from its folder or from ``url``."""
    result = copy.deepcopy(notebook)
    source = _SET_UP.format(wheel=wheel, otherwise=f"wheel = {url!r}" if url else _ASK)
    result.cells.insert(1, new_code_cell(source))
    notebooks.tidy(result)
    return result


def write_folder(
    directory: Path, chapters: Sequence[Path], edition: Edition, wheel: Path, url: str = ""
) -> None:
    """Write one edition of the chapters, with the wheel and the pages that they link to."""
    directory.mkdir(parents=True, exist_ok=True)
    if not wheel.parent.samefile(directory):
        shutil.copy(wheel, directory)
    for path in chapters:
        notebook = with_set_up(edition(notebooks.read(path)), wheel.name, url)
        notebooks.store(notebook, directory / path.name)
        for name in _LOCAL_LINK.findall("\n".join(map(conventions.prose, notebook.cells))):
            if not name.endswith(".ipynb") and (path.parent / name).is_file():
                (directory / name).parent.mkdir(parents=True, exist_ok=True)
                shutil.copy(path.parent / name, directory / name)
