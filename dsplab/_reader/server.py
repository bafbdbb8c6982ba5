"""The Jupyter server extension: it tells static/plugin.js which cells are the book's own."""

import os
from pathlib import Path
from typing import Any

from jupyter_server.auth.decorator import authorized
from jupyter_server.base.handlers import APIHandler, FileFindHandler
from jupyter_server.utils import url_path_join
from tornado import web
from tornado.ioloop import IOLoop

from dsplab._files import shipped
from dsplab._notebook.display import WIDGET_VIEW
from dsplab._reader import edition, places
from dsplab._reader.launch import AUTORUN_VARIABLE


def _new_edition_beside(file: Path, page: Path) -> str | None:
    """The name of the file that ``dsplab lab`` put beside an edited page, if there is one."""
    current = edition.wording(page.read_bytes())
    for other in sorted(file.parent.glob("*.new*.ipynb")):
        belongs = other != file and edition.page_name(other.name) == file.name and other.is_file()
        if belongs and edition.wording(other.read_bytes()) == current:
            return other.name
    return None


def describe(file: Path) -> dict[str, Any]:
    """The code that may run unasked in a notebook, by its place alone, and any new edition."""
    file, pages = file.resolve(), edition.pages(shipped("book"))
    for folder in filter(file.is_relative_to, places.book_folders()):
        if page := pages.get(edition.page_name(file.relative_to(folder).as_posix())):
            code = [text for kind, text, _ in edition.cells(page.read_bytes()) if kind == "code"]
            wanted = os.environ.get(AUTORUN_VARIABLE) != "0"
            return {"code": code if wanted else [], "newer": _new_edition_beside(file, page)}
    return {"code": [], "newer": None}


class _EditionHandler(APIHandler):
    auth_resource = "contents"

    @web.authenticated
    @authorized
    def get(self) -> None:
        path = self.get_argument("path")
        if not path.endswith(".ipynb") or "\0" in path:
            self.finish({"code": [], "newer": None})
        else:
            self.finish(describe(Path(self.contents_manager.root_dir, path.lstrip("/"))))


def park_views(model: dict[str, Any], **_: Any) -> None:
    """Before a save, move our widgets out of the way, so that any viewer shows their stills.

    static/views.js brings back those that the kernel still holds.
    """
    if model.get("type") != "notebook":
        return
    for cell in (model.get("content") or {}).get("cells", ()):
        for output in cell.get("outputs", ()):
            if "dsplab" in output.get("data", {}).get(WIDGET_VIEW, ()):
                view = output["data"].pop(WIDGET_VIEW)
                output.setdefault("metadata", {})["dsplab"] = {"view": view}


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]


def _load_jupyter_server_extension(server: Any) -> None:
    base = url_path_join(server.base_url, "dsplab")
    scripts = {"path": str(Path(__file__).with_name("static")), "no_cache_paths": ["/"]}
    routes = [
        (f"{base}/edition", _EditionHandler),
        (f"{base}/static/(.*)", FileFindHandler, scripts),
    ]
    server.web_app.add_handlers(".*$", routes)
    # Later, because an extension that loads after us (jupytext) may replace the manager.
    IOLoop.current().add_callback(
        lambda: server.contents_manager.register_pre_save_hook(park_views)
    )
