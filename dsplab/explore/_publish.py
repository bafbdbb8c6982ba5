"""An explorer as a page of the site holds it."""

import html
import io
import os
from pathlib import Path

from dsplab._notebook import reuse
from dsplab._notebook.display import ASSETS_TOKEN, DRAFT_VARIABLE, NOTEBOOK_TOKEN
from dsplab.explore._model import Model
from dsplab.explore._pieces import save
from dsplab.explore._record import record
from dsplab.explore._scene import Scene


def publish(explorer: Model, folder: Path) -> str:
    """Record the explorer unless that is done, and return its HTML."""
    return reuse.made_once(folder, explorer.name, lambda own: _markup(explorer, own))


def _still(scene: Scene, folder: Path) -> str:
    figure, picture = scene.figure(), io.BytesIO()
    figure.savefig(picture, format="png", dpi=96, metadata={"Software": None})
    width, height = (figure.get_size_inches() * 96).round().astype(int)
    alt = html.escape(". ".join(panel._description() for panel in scene.panels))
    source = f"{ASSETS_TOKEN}/{save(folder, picture.getvalue(), '.png')}"
    return f'<img src="{source}" alt="{alt}" width="{width}" height="{height}" loading="lazy">'


def _markup(explorer: Model, folder: Path) -> str:
    """A still picture, which the script replaces."""
    states = record(explorer, folder, draft=bool(os.environ.get(DRAFT_VARIABLE)))
    scene = explorer._scene(explorer._defaults)
    still = _still(scene, folder) if scene.panels else ""
    prompt = (
        f'<p class="dsp-prompt">{html.escape(explorer._prompt)}</p>' if explorer._prompt else ""
    )
    interactive = explorer._controls or scene.sounds
    remark = (
        "<noscript><p>Controls and sound need JavaScript.</p></noscript>" if interactive else ""
    )
    return (
        f'<div class="{explorer._css_class()}" data-name="{html.escape(explorer.name)}" '
        f'data-states="{ASSETS_TOKEN}/{states}" data-notebook="{NOTEBOOK_TOKEN}">'
        f'{prompt}<div class="dsp-body">{still}{remark}</div></div>'
    )
