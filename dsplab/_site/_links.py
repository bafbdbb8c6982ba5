"""Links between pages, when the table of contents may leave some of the book out.

A link to a page that is left out becomes plain text, or leads to ``dsplab_full_book``. A link to a
page that the book does not have is a warning.
"""

import html
import posixpath
import re
import shutil
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote, urlsplit

from docutils import nodes
from sphinx import addnodes
from sphinx.transforms.post_transforms import SphinxPostTransform
from sphinx.util import docname_join, logging

_FOLDERS = ("book/", "api/")
_SOURCES = (".ipynb", ".md", ".rst")
_LINK = re.compile(r'<a\s([^>]*?)\bhref="([^"]*)"([^>]*)>(.*?)</a>', re.S)
_logger = logging.getLogger(__name__)


def _is_left_out(env: Any, name: str) -> bool:
    """Whether `name` is a page of the whole book, but not of this site."""
    exists = any(Path(env.srcdir, name + suffix).is_file() for suffix in _SOURCES)
    return exists and name.startswith(_FOLDERS) and name not in env.found_docs


class _KeepReferences(SphinxPostTransform):
    """Makes plain links of references to pages that are left out, before Sphinx misses them."""

    default_priority = 5

    def run(self, **_: Any) -> None:
        for node in list(self.document.findall(addnodes.pending_xref)):
            page = node.get("refdoc", self.env.docname)
            if node.get("refdomain") == "doc":  # MyST's, which holds the page's full name
                name = node["reftarget"]
            elif node["reftype"] == "doc":
                name = docname_join(page, node["reftarget"])
            else:
                continue
            if _is_left_out(self.env, name):
                address = self.app.builder.get_relative_uri(page, name)
                if section := node.get("reftargetid"):
                    address += f"#{section}"
                words = node[0].children or [nodes.Text(posixpath.basename(name))]
                node.replace_self(nodes.reference("", "", *words, refuri=address))


def _mend_links(app: Any, page: str, _template: str, context: Any, _doctree: Any) -> None:
    """Works on the finished HTML, so as to reach exercises and generated lists too."""

    def mended(link: re.Match[str]) -> str:
        before, href, after, words = link.groups()
        parts = urlsplit(html.unescape(href))
        stem, suffix = posixpath.splitext(unquote(parts.path))
        name = docname_join(page, stem)
        # Sphinx's own folders, such as _sources, start with an underscore.
        if parts.scheme or parts.netloc or suffix not in (".html", *_SOURCES) or name[:1] == "_":
            return link[0]
        if name in app.env.found_docs or name in ("genindex", "py-modindex", "search"):
            address = f"{quote(stem)}.html"
        elif not _is_left_out(app.env, name):
            message = "a link leads to %s, which is no page of the book [myst.xref_missing]"
            _logger.warning(message, parts.path, location=page)
            return words
        elif full_book := app.config.dsplab_full_book:
            address = f"{full_book.removesuffix('index.html').rstrip('/')}/{quote(name)}.html"
        else:
            return words
        address = html.escape(parts._replace(path=address).geturl())
        return f'<a {before}href="{address}"{after}>{words}</a>'

    if "body" in context:
        context["body"] = _LINK.sub(mended, context["body"])


def check_full_book(address: object) -> None:
    """Refuse an address to which a page's name cannot be added."""
    if address and not re.fullmatch(r"https?://[^\s/?#][^\s?#]*", str(address)):
        raise ValueError(
            f"the full book's address must be like https://example.org/dsplab/, not {address!r}"
        )


def _start_afresh(
    app: Any, env: Any, added: set[str], _changed: Any, removed: set[str]
) -> list[str]:
    """When a page comes or goes, so do links on the others; and Sphinx would keep the old page."""
    if not (added or removed):
        return []
    site = Path(app.outdir)
    shutil.rmtree(site / "_sources", ignore_errors=True)
    (site / "searchindex.js").unlink(missing_ok=True)
    for page in list(site.rglob("*.html")):
        if site / "_static" not in page.parents:
            page.unlink()
    return sorted(env.found_docs)


def setup(app: Any) -> None:
    """Register with Sphinx."""
    app.add_config_value("dsplab_full_book", "", "html")
    app.add_post_transform(_KeepReferences)
    app.connect("config-inited", lambda _app, config: check_full_book(config.dsplab_full_book))
    app.connect("env-get-outdated", _start_afresh, priority=900)  # once the notebooks have run
    app.connect("html-page-context", _mend_links)
