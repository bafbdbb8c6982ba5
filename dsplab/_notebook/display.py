"""Decides how an explorer or exercise appears: as a widget, as HTML for the site, or under test."""

import os
from collections import defaultdict
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

SITE_FOLDER_VARIABLE = "DSPLAB_SITE_FOLDER"
DRAFT_VARIABLE = "DSPLAB_DRAFT"
AUDIT_VARIABLE = "DSPLAB_AUDIT"
WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
# The site build replaces these in each page.
ASSETS_TOKEN, NOTEBOOK_TOKEN = "@@dsplab-assets@@", "@@dsplab-notebook@@"

_audits: list[Callable[[], None]] = []
_views_by_cell: dict[str, list[tuple[str, Any]]] = defaultdict(list)


class Still(NamedTuple):
    """MIME data, and whether the view shows only an error."""

    data: Mapping[str, str] = {}
    failed: bool = False


def bundle(
    shown: object,
    widget: Callable[[], Any],
    still: Callable[[Any], Still],
    html: Callable[[Path], str],
    audit: Callable[[], Callable[[], None]],
) -> dict[str, Any]:
    """The MIME bundle of `shown`. `widget` makes a view, which has `root` and `close()`.

    `still` gives what stands in for that view wherever there is no kernel.
    """
    text = {"text/plain": repr(shown)}
    if folder := os.environ.get(SITE_FOLDER_VARIABLE):
        return text | {"text/html": html(Path(folder))}
    if os.environ.get(AUDIT_VARIABLE):
        _audits.append(audit())
    view = widget()
    _replace_earlier_run(view)
    return with_still(view.root._repr_mimebundle_() | text, still(view))


def with_still(data: dict[str, Any], still: Still) -> dict[str, Any]:
    """A widget's MIME bundle with its still, marked as ours for `dsplab._reader`."""
    view = data[WIDGET_VIEW] | {"dsplab": {"failed": still.failed}}
    return data | dict(still.data) | {WIDGET_VIEW: view}


def _replace_earlier_run(view: Any) -> None:
    """Close what the running cell showed last time: ipywidgets would keep it for ever."""
    from IPython import get_ipython

    kernel = getattr(get_ipython(), "kernel", None)
    request = kernel.get_parent() if kernel else {}
    if cell := request.get("metadata", {}).get("cellId"):
        run, views = request["header"]["msg_id"], _views_by_cell[cell]
        while views and views[0][0] != run:
            views.pop(0)[1].close()
        views.append((run, view))


def close_widget(widget: Any) -> None:
    """Close a widget with its children, layout and style, which are widgets too."""
    for part in (*getattr(widget, "children", ()), *(getattr(widget, k, None) for k in _PARTS)):
        if hasattr(part, "close"):
            close_widget(part)
    widget.close()


_PARTS = ("layout", "style")


def run_audits() -> None:
    """Put everything that this kernel has shown through its paces."""
    if not os.environ.get(AUDIT_VARIABLE):
        raise RuntimeError(f"{AUDIT_VARIABLE} was not set, so there is nothing to audit")
    for audit in _audits:
        audit()
