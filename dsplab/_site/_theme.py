"""Mends what the theme gets wrong in every page's frame."""

from typing import Any

from markupsafe import escape


def _configure(_app: Any, config: Any) -> None:
    # YAML reads a title such as 301 as a number.
    config.html_title = str(config.html_title)
    # Otherwise a second search box stands above the one in the sidebar.
    config.html_theme_options["navbar_persistent"] = []


def _escape_title(_app: Any, _name: str, _template: str, context: Any, _doctree: Any) -> None:
    """Only some templates escape the title, and those leave Markup alone."""
    context["docstitle"] = escape(context["docstitle"])


def setup(app: Any) -> None:
    """Register with Sphinx."""
    app.connect("config-inited", _configure)
    app.connect("html-page-context", _escape_title)
