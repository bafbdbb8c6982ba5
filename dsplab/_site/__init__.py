"""The Sphinx extension that _config.yml names: it puts recorded notebooks on the site."""

import os
import shutil
from pathlib import Path
from typing import Any

from dsplab._files import write_whole
from dsplab._notebook import scripts
from dsplab._notebook.display import ASSETS_TOKEN, DRAFT_VARIABLE, NOTEBOOK_TOKEN
from dsplab._site import _links, _reference, _theme
from dsplab._site._download import standalone
from dsplab._site._runs import Runs
from dsplab.course import _assets as _exercise_assets
from dsplab.explore import _assets

_RECORDED = "_static/recorded"


def _runs(app: Any) -> Runs:
    draft = bool(os.environ.get(DRAFT_VARIABLE))
    cache = app.config.dsplab_runs_folder or Path(app.outdir).parent / "runs"
    return Runs(Path(app.srcdir), Path(cache), draft)


def _run_stale_notebooks(app: Any, env: Any, *_changes: Any) -> list[str]:
    """Sphinx asks which pages are outdated: those whose notebook has a newer run than the page."""
    runs = _runs(app)
    names = [name for name in sorted(env.found_docs) if env.doc2path(name).endswith(".ipynb")]
    runs.refresh(names)
    before = getattr(env, "dsplab_runs", {})
    env.dsplab_runs = {name: runs.notebook(name).stem for name in names}
    return [name for name in names if before.get(name) != env.dsplab_runs[name]]


def _substitute_run(app: Any, name: str, source: list[str]) -> None:
    if name in app.env.dsplab_runs:
        root = "../" * name.count("/")
        text = _runs(app).notebook(name).read_text(encoding="utf-8")
        text = text.replace(ASSETS_TOKEN, root + _RECORDED)
        source[0] = text.replace(NOTEBOOK_TOKEN, f"{root}_sources/{name}.ipynb")


def _write_scripts(app: Any) -> None:
    static = Path(app.outdir) / "_static"
    static.mkdir(parents=True, exist_ok=True)
    here = Path(__file__).parent
    (static / "dsplab.js").write_text(scripts.join(here / "main.js"), encoding="utf-8")
    style = _assets.stylesheet("site.css") + _exercise_assets.stylesheet()
    style += scripts.styles(here / "page.css")
    (static / "dsplab.css").write_text(style, encoding="utf-8")


def _prepare_page(app: Any, _name: str, _template: str, context: Any, _doctree: Any) -> None:
    # Thebe is unused, and its inline script throws on every page.
    context["script_files"][:] = [
        file
        for file in context["script_files"]
        if "thebe" not in f"{file.filename}{file.attributes.get('body', '')}".lower()
    ]


def _copy_recordings(app: Any, error: Exception | None) -> None:
    if error is not None:
        return
    target = Path(app.outdir) / _RECORDED
    target.mkdir(exist_ok=True)
    wanted = {f.name: f for name in app.env.dsplab_runs for f in _runs(app).files(name)}
    present = {file.name for file in target.iterdir()}
    for name in present - wanted.keys():
        (target / name).unlink()
    for name in wanted.keys() - present:
        shutil.copyfile(wanted[name], target / name)


def _write_downloads(app: Any, error: Exception | None) -> None:
    """Replace the copies of the notebooks that Sphinx made for the download button."""
    options = app.config.html_theme_options
    address = options["repository_url"], options.get("repository_branch", "")
    for name in () if error else app.env.dsplab_runs:
        text = standalone(Path(app.srcdir) / f"{name}.ipynb", *address)
        write_whole(Path(app.outdir) / "_sources" / f"{name}.ipynb", text.encode())


def _configure(_app: Any, config: Any) -> None:
    """Show repository, Binder and JupyterHub buttons only when they have somewhere to lead."""
    options = config.html_theme_options
    repository = os.environ.get("DSPLAB_REPOSITORY") or options.get("repository_url", "")
    options.update(repository_url=repository, use_repository_button=bool(repository))
    if not repository:
        options["launch_buttons"] = {}


def setup(app: Any) -> dict[str, Any]:
    """Register with Sphinx."""
    for module in (_links, _reference, _theme):
        module.setup(app)
    app.add_config_value("dsplab_runs_folder", "", "")
    app.connect("config-inited", _configure)
    app.connect("builder-inited", _write_scripts)
    app.connect("env-get-outdated", _run_stale_notebooks)
    app.connect("source-read", _substitute_run)
    app.connect("html-page-context", _prepare_page, priority=900)
    app.connect("build-finished", _copy_recordings)
    app.connect("build-finished", _write_downloads)
    app.add_js_file("dsplab.js")
    app.add_css_file("dsplab.css")
    # Exercises hold maths that Sphinx does not know about, so every page gets MathJax.
    app.set_html_assets_policy("always")
    return {"parallel_read_safe": True, "parallel_write_safe": True}
