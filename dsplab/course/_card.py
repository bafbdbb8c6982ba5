"""What all exercises share: a question, a place to answer, and a folded hint and solution."""

import functools
import html
import json
import re
import textwrap
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from dsplab._notebook import display

if TYPE_CHECKING:
    from markdown_it import MarkdownIt


@functools.cache
def _markdown() -> "MarkdownIt":
    from markdown_it import MarkdownIt
    from mdit_py_plugins.dollarmath import dollarmath_plugin

    def tex(source: str, options: dict[str, Any]) -> str:
        source = html.escape(source)
        return rf"\[{source}\]" if options["display_mode"] else rf"\({source}\)"

    parser = MarkdownIt("commonmark", {"html": False}).enable("table")
    return parser.use(dollarmath_plugin, renderer=tex, double_inline=True)


def prose(name: str, text: Any) -> str:
    """Markdown as written inside an indented triple-quoted string, without the indent."""
    if not isinstance(text, str) or not text.strip():
        raise ValueError(f"{name} must be some text, not {text!r}")
    first, _, rest = text.partition("\n")
    return f"{first.strip()}\n{textwrap.dedent(rest)}".strip()


def _literal(text: str) -> str:
    """Plain text as Markdown."""
    return re.sub(r"[\\`*_\[\]<&$~]", lambda found: f"&#{ord(found[0])};", text)


class Card:
    """An exercise as it is shown. `question`, `hint` and `solution` are Markdown with ``$…$``."""

    def __init__(self, title: str, question: str, hint: str, solution: str) -> None:
        self.title = prose("title", title)
        self._question = prose("question", question)
        self._hint = prose("hint", hint)
        self._solution = prose("solution", solution)

    def _rules(self) -> dict[str, Any] | None:
        """What static/marking.js needs to mark an answer; None if marking needs Python."""
        return None

    def _audit(self) -> None:
        """Checks on the exercise itself that are too slow to repeat for every reader."""

    def _head(self) -> str:
        title = f'<p class="dsp-exercise-title">{html.escape(self.title)}</p>'
        return title + _markdown().render(self._question)

    def _folds(self) -> str:
        return "".join(
            f"<details><summary>{summary}</summary>{_markdown().render(text)}</details>"
            for summary, text in (("Hint", self._hint), ("Worked solution", self._solution))
        )

    def _still(self, _view: Any) -> display.Still:
        """The question, and any options, as Markdown."""
        # Outside maths and code, a viewer would take "<" for the start of a tag.
        question = re.sub(r"(\$+[^$]*\$+|`+[^`]*`+)|<", lambda m: m[1] or "&lt;", self._question)
        options = [f"- {_literal(text)}" for text, _ in (self._rules() or {}).get("options", ())]
        parts = [f"**Exercise: {_literal(self.title)}**", question, "\n".join(options)]
        return display.Still({"text/markdown": "\n\n".join(filter(None, parts))})

    def _html(self, _folder: Path) -> str:
        if rules := self._rules():
            answer = (
                f'<div data-rules="{html.escape(json.dumps(rules))}">'
                "<noscript><p>Checking an answer needs JavaScript.</p></noscript></div>"
            )
        else:
            answer = (
                f'<p>Checking your code needs Python: <a href="{display.NOTEBOOK_TOKEN}" download>'
                "download this notebook</a>.</p>"
            )
        body = self._head() + answer + self._folds()
        return f'<div class="dsplab-exercise mathjax_process">{body}</div>'

    def __repr__(self) -> str:
        return f"[Exercise: {self.title}. Run this cell to answer it.]"

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        def widget() -> object:
            from dsplab.course._live import View

            return View(self._head(), self._rules(), self._folds())

        def audit() -> Callable[[], None]:
            return self._audit

        return display.bundle(self, widget=widget, still=self._still, html=self._html, audit=audit)
