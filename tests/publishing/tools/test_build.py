"""The build's cache, its warnings and its repository buttons, on a very small book."""

import pytest
import yaml
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from bookkit import notebooks
from bookkit.build import build
from bookkit.cache import Cache, fingerprint
from bookkit.project import ROOT, BookError

EXPLORER = """
from pcbook.explorers import Slider, explorer

@explorer(n=Slider("n", [1, 2]), alt="Nothing.")
def shown(fig, n):
    return {"Value": n * defined_in_another_cell}

shown
"""


def write_book(root, prose, code="print(6 * 7)", url="", hub=""):
    config = yaml.safe_load((ROOT / "_config.yml").read_text(encoding="utf-8"))
    config["sphinx"]["local_extensions"] = {"bookkit.site": str(ROOT)}
    config["repository"]["url"] = url
    config["launch_buttons"] = {"jupyterhub_url": hub}
    (root / "_config.yml").write_text(yaml.safe_dump(config))
    (root / "_toc.yml").write_text("format: jb-book\nroot: page\n")
    notebook = new_notebook(cells=[new_markdown_cell(f"# Page\n\n{prose}"), new_code_cell(code)])
    notebooks.tidy(notebook)
    notebooks.write(notebook, root / "page.ipynb")


def built_page(root):
    return (build(root) / "page.html").read_text(encoding="utf-8")


def test_a_chapter_runs_again_only_when_its_code_changes(tmp_path):
    log = tmp_path / "runs.txt"
    code = f"with open({str(log)!r}, 'a') as log:\n    log.write('x')\nprint(6 * 7)"
    write_book(tmp_path, "First words.", code)
    assert "42\n</pre>" in built_page(tmp_path)
    write_book(tmp_path, "Other words.", code)
    assert "Other words." in built_page(tmp_path)
    assert log.read_text() == "x"
    write_book(tmp_path, "Other words.", code.replace("6 * 7", "6 * 8"))
    assert "48\n</pre>" in built_page(tmp_path)
    assert log.read_text() == "xx"


def test_the_cache_follows_the_package_and_its_data(tmp_path):
    seen = {fingerprint(tmp_path)}
    for name, text in [("a.py", "1"), ("a.py", "2"), ("data.csv", "1")]:
        (tmp_path / name).write_text(text)
        seen.add(fingerprint(tmp_path))
    assert len(seen) == 4
    cache = Cache(tmp_path)
    before = cache.frames_entry("", EXPLORER), cache.outputs_entry(new_notebook())
    cache.fingerprint = fingerprint(tmp_path)
    assert not {*before} & {cache.frames_entry("", EXPLORER), cache.outputs_entry(new_notebook())}


def test_an_explorer_cannot_use_another_cell(tmp_path):
    with pytest.raises(BookError, match="(?s)first code cell alone.*defined_in_another_cell"):
        Cache(tmp_path).frames("", EXPLORER, "page")
    assert list(tmp_path.iterdir()) == []


def test_warnings_fail_every_build_until_they_are_mended(tmp_path):
    write_book(tmp_path, "### Too deep\n\nSee Proposition 1.1.")
    for _ in range(2):
        with pytest.raises(BookError, match="(?s)Non-consecutive header.*proposition-1-1"):
            build(tmp_path)


def test_buttons_appear_once_the_repository_has_an_address(tmp_path):
    hub = "https://hub.example.org"
    write_book(tmp_path, "Words.", hub=hub)
    assert "https://" not in built_page(tmp_path)
    write_book(tmp_path, "Words.", url="https://git.example.org/name", hub=hub)
    page = built_page(tmp_path)
    assert 'href="https://git.example.org/name"' in page
    assert f'href="{hub}/hub/user-redirect/git-pull?' in page and "Colab" not in page
    write_book(tmp_path, "Words.", url="https://github.com/owner/name.git")
    page = built_page(tmp_path)
    assert 'href="https://github.com/owner/name"' in page
    assert "/v2/gh/owner/name/main?urlpath=lab/tree/page.ipynb" in page
    assert "/github/owner/name/blob/main/page.ipynb" in page
    assert "%pip install --no-deps git+https://github.com/owner/name@main" in page
