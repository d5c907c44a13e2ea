"""Let a link such as ``bibliography.md#thurstone-1927`` find its entry."""

import re
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.transforms import SphinxTransform

# Plain HTML is the one spelling of an anchor that JupyterLab and code hosts also follow.
_ANCHOR = re.compile(r'<a id="([a-z0-9-]+)">')


class AnchorEntries(SphinxTransform):
    """Move the empty anchor that opens a term on to the term, and declare it to MyST."""

    default_priority = 205

    def apply(self, **_: Any) -> None:
        for term in self.document.findall(nodes.term):
            if isinstance(term[0], nodes.raw) and (found := _ANCHOR.fullmatch(term[0].astext())):
                name = found[1]
                del term[:2]
                term["ids"].append(name)
                term["classes"].append("fw-normal")
                # MyST resolves "page.md#name" in this table, which it fills from headings alone.
                targets = self.env.metadata[self.env.docname].setdefault("myst_slugs", {})
                targets[name] = (term.line, name, term.astext())


def setup(app: Sphinx) -> None:
    app.add_transform(AnchorEntries)
