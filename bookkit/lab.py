"""Open a notebook in a JupyterLab on loopback, for the tests and the benchmark of live sliders."""

import json
import os
import secrets
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Browser, Locator, Page

from bookkit.project import BookError

_OPTIONS = (
    "--no-browser",
    "--allow-root",
    "--ip=127.0.0.1",
    "--port=0",
    "--expose-app-in-browser",
    # Without these three, JupyterLab would call other hosts.
    "--LabApp.extension_manager=readonly",
    "--LabApp.news_url=None",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
)
_IDLE = "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status == 'idle'"


@contextmanager
def opened(
    notebook: Path, browser: Browser, command: Sequence[str] = (sys.executable, "-m", "jupyterlab")
) -> Iterator[Page]:
    """Start JupyterLab with settings of its own, and yield the notebook once its kernel is idle."""
    token = secrets.token_hex(16)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        folders = ("JUPYTER_CONFIG_DIR", "JUPYTER_RUNTIME_DIR", "JUPYTER_DATA_DIR")
        log = Path(scratch, "lab.log")
        with log.open("w") as stream:
            server = subprocess.Popen(
                [*command, *_OPTIONS],
                cwd=notebook.parent,
                env=os.environ | dict.fromkeys(folders, scratch) | {"JUPYTER_TOKEN": token},
                stdout=stream,
                stderr=stream,
            )
        page = browser.new_page(viewport={"width": 1280, "height": 900})
        try:
            page.set_default_timeout(180_000)
            port = _port(server, log)
            page.goto(f"http://127.0.0.1:{port}/lab/tree/{notebook.name}?token={token}")
            page.wait_for_function(_IDLE)
            yield page
        finally:
            page.close()
            server.terminate()
            server.wait(timeout=60)


def run_all(page: Page) -> None:
    """Run every cell of the open notebook, and wait for the last."""
    page.evaluate("async () => { await jupyterapp.commands.execute('notebook:run-all-cells') }")


def show_cell(page: Page, index: int) -> Locator:
    """Scroll to a cell and return it. JupyterLab draws only the cells that are in view."""
    page.evaluate("(i) => jupyterapp.shell.currentWidget.content.scrollToItem(i, 'start')", index)
    return page.locator(f".jp-Cell[data-windowed-list-index='{index}']")


def _port(server: subprocess.Popen[bytes], log: Path) -> int:
    deadline = time.monotonic() + 180
    while "is running at" not in (text := log.read_text(errors="replace")):
        if server.poll() is not None or time.monotonic() > deadline:
            raise BookError(f"JupyterLab did not start.\n{text}")
        time.sleep(0.1)
    return json.loads(next(log.parent.glob("jpserver-*.json")).read_text())["port"]
