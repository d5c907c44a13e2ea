"""The package and the downloaded notebooks work in a new environment, away from the checkout."""

import json
import os
import shutil
import subprocess
import sys
import zipfile

import pytest

from bookkit import downloads, notebooks, project, student
from bookkit.execute import environment
from bookkit.project import ROOT

USE_THE_DATA = """
import pcbook
from pcbook import datasets
print(pcbook.__file__)
for data in (datasets.first_names(), datasets.premier_league(), datasets.austria()):
    print(len(pcbook.analyze(data).labels))
"""


def run(*command, cwd, **variables):
    env = {k: v for k, v in environment().items() if k != "PYTHONPATH"} | variables
    result = subprocess.run(command, cwd=cwd, env=env, capture_output=True, encoding="utf-8")
    assert result.returncode == 0, result.stdout[-3000:] + result.stderr[-3000:]
    return result.stdout


def program(home, name):
    return home / "venv" / ("Scripts" if os.name == "nt" else "bin") / name


def package_files(directory):
    paths = (directory / "pcbook").rglob("*")
    files = (path for path in paths if path.is_file() and "__pycache__" not in path.parts)
    return {path.relative_to(directory).as_posix() for path in files}


@pytest.fixture(scope="session")
def repository(once):
    """A repository of what a commit of the working tree would hold."""

    def commit(directory):
        listed = run("git", "ls-files", "-z", "-co", "--exclude-standard", cwd=ROOT)
        for name in listed.split("\0"):
            if (ROOT / name).is_file():
                (directory / name).parent.mkdir(parents=True, exist_ok=True)
                shutil.copy(ROOT / name, directory / name)
        settings = ("user.name=Test", "user.email=test@example.invalid", "commit.gpgsign=false")
        options = [word for setting in settings for word in ("-c", setting)]
        for command in (["init"], ["add", "."], [*options, "commit", "-m", "Test"]):
            run("git", *command, cwd=directory)

    return once("repository", commit)


@pytest.fixture(scope="session")
def home(once, repository):
    """A directory whose ``venv`` holds only what ``pip install git+file://…`` brings."""

    def install(directory):
        lines = (ROOT / "requirements.txt").read_text(encoding="utf-8").splitlines()
        (directory / "pins.txt").write_text("\n".join(line for line in lines if "==" in line))
        run(sys.executable, "-m", "venv", "venv", cwd=directory)
        pip = (program(directory, "python"), "-m", "pip")
        source = f"git+{repository.as_uri()}"
        run(*pip, "install", "--no-compile", "-c", "pins.txt", source, cwd=directory)

    return once("installed", install)


def test_an_install_from_git_has_the_data_and_the_command(home, tmp_path):
    location, *sizes = run(program(home, "python"), "-c", USE_THE_DATA, cwd=tmp_path).splitlines()
    assert location.startswith(str(home))
    assert sizes == ["6", "20", "10"]
    (tmp_path / "x.csv").write_text(",A,B,C\nA,0,1,2.1\nB,-1.2,0,1\nC,-2,-0.9,0\n")
    command = (program(home, "pcbook"), "analyze", "x.csv", "--json", "--report", "x.html")
    assert json.loads(run(*command, cwd=tmp_path))["ranking"] == ["A", "B", "C"]
    assert "<html" in (tmp_path / "x.html").read_text(encoding="utf-8")


def test_an_install_brings_no_build_tools(home, tmp_path):
    listed = run(program(home, "python"), "-m", "pip", "list", "--format=json", cwd=tmp_path)
    names = {package["name"].lower().replace("_", "-") for package in json.loads(listed)}
    assert "ipywidgets" in names
    assert not names & {"jupyter-book", "sphinx", "jupyterlab", "playwright", "pytest", "pandas"}


def test_the_wheel_holds_the_package_alone_and_works(repository, home, tmp_path):
    run(
        sys.executable,
        "-m",
        "build",
        "--no-isolation",
        "--outdir",
        "dist",
        repository,
        cwd=tmp_path,
    )
    (wheel,) = tmp_path.glob("dist/*.whl")
    with zipfile.ZipFile(wheel) as archive:
        names = {name for name in archive.namelist() if ".dist-info/" not in name}
        licences = [archive.read(name) for name in archive.namelist() if "/licenses/" in name]
    assert names == package_files(ROOT)
    assert sum(b"GNU GENERAL PUBLIC LICENSE" in text for text in licences) == 2
    python, target = program(home, "python"), tmp_path / "target"
    run(python, "-m", "pip", "install", "--no-deps", "--target", target, wheel, cwd=tmp_path)
    output = run(python, "-c", USE_THE_DATA, cwd=tmp_path, PYTHONPATH=str(target))
    assert output.startswith(str(target))


@pytest.mark.parametrize("path", project.chapters(), ids=lambda path: path.stem)
def test_both_downloads_run_with_pcbook_alone(path, home, tmp_path):
    chapter = notebooks.read(path)
    whole = code_of(downloads.without_checks(chapter))
    bare = code_of(student.without_solutions(chapter))
    # Solutions usually come last, and then the first run holds the second.
    for code in [whole] if whole[: len(bare)] == bare else [whole, bare]:
        script = "\nplt_close('all')\n".join(
            ["from matplotlib.pyplot import close as plt_close", *code]
        )
        # Every notebook has display() without importing it.
        prelude = "from IPython.display import display\n"
        (tmp_path / "chapter.py").write_text(f"{prelude}{script}\nprint('end')", encoding="utf-8")
        python = program(home, "python")
        output = run(python, "chapter.py", cwd=tmp_path, MPLBACKEND="agg", PYTHONUTF8="1")
        assert output.endswith("end\n")


def code_of(notebook):
    cells = downloads.with_set_up(notebook, "unneeded.whl").cells
    return [c.source for c in cells if c.cell_type == "code" and c.source != student.PROMPT]
