"""The system's Firefox, under WebDriver BiDi. Playwright drives only its own build of it."""

import contextlib
import itertools
import json
import os
import re
import shutil
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, TypeVar

import websocket

PATIENCE_SECONDS = 120
ENTER, ESCAPE, END, HOME = "\ue007", "\ue00c", "\ue010", "\ue011"
LEFT, RIGHT, DOWN = "\ue012", "\ue014", "\ue015"
_PREFERENCES = {
    # The set that Firefox recommends for automation would let a file read other files.
    "remote.prefs.recommended": False,
    # No name is looked up, so only an address such as 127.0.0.1 can be reached.
    "network.dns.disabled": True,
    "network.trr.mode": 5,
    "network.proxy.type": 0,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "app.normandy.enabled": False,
    "app.update.disabledForTesting": True,
    "browser.newtabpage.enabled": False,
    "browser.region.network.url": "",
    "browser.safebrowsing.downloads.enabled": False,
    "browser.safebrowsing.malware.enabled": False,
    "browser.safebrowsing.phishing.enabled": False,
    "datareporting.healthreport.uploadEnabled": False,
    "datareporting.policy.dataSubmissionEnabled": False,
    "datareporting.usage.uploadEnabled": False,
    "dom.push.connection.enabled": False,
    "extensions.getAddons.cache.enabled": False,
    "extensions.systemAddon.update.enabled": False,
    "extensions.update.enabled": False,
    "media.gmp-manager.updateEnabled": False,
    "services.settings.server": "data:,#remote-settings-dummy/v1",
    # Nothing covers the page or takes its focus.
    "browser.aboutwelcome.enabled": False,
    "browser.download.alwaysOpenPanel": False,
    "browser.download.panel.shown": True,
    "browser.download.viewableInternally.enabledTypes": "",
    "browser.shell.checkDefaultBrowser": False,
    "browser.startup.homepage_override.mstone": "ignore",
    "browser.startup.page": 0,
    "focusmanager.testmode": True,
    "termsofuse.bypassNotification": True,
    "ui.prefersReducedMotion": 1,
    "browser.download.folderList": 2,
}
_CENTRE = """(selector) => {
    const node = document.querySelector(selector);
    node.scrollIntoView({ block: "center", behavior: "instant" });
    const { x, y, width, height } = node.getBoundingClientRect();
    return [x + width / 2, y + height / 2];
}"""
_Result = TypeVar("_Result")


def find() -> str | None:
    """The browser named by DSPLAB_FIREFOX, or the first one on the PATH."""
    named = os.environ.get("DSPLAB_FIREFOX")
    return named or shutil.which("firefox-esr") or shutil.which("firefox")


def _until(look: Callable[[], _Result | None], what: str) -> _Result:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (found := look()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"Firefox never got to {what}")
        time.sleep(0.05)
    return found


class Tab:
    """One tab, worked as a reader would. `errors` collects what its pages log or throw."""

    def __init__(self, socket: websocket.WebSocket, downloads: Path) -> None:
        self._socket, self._downloads, self._ids = socket, downloads, itertools.count()
        self.errors: list[str] = []
        self._send("session.new", capabilities={})
        self._send("session.subscribe", events=["log.entryAdded"])
        # In the first tab the address bar has the focus, and full screen is then refused.
        self._context = self._send("browsingContext.create", type="tab")["context"]

    def _send(self, method: str, **params: Any) -> Any:
        number = next(self._ids)
        self._socket.send(json.dumps({"id": number, "method": method, "params": params}))
        while (reply := json.loads(self._socket.recv())).get("id") != number:
            if reply["params"].get("level") == "error":
                self.errors.append(reply["params"]["text"])
        if reply["type"] == "error":
            raise RuntimeError(f"{method}: {reply['error']}: {reply['message']}")
        return reply["result"]

    def goto(self, address: str) -> None:
        """Open a page, and wait until it has loaded."""
        self._send("browsingContext.navigate", context=self._context, url=address, wait="complete")

    def evaluate(self, function: str, *arguments: Any) -> Any:
        """Call a JavaScript function. Its arguments and its result are JSON."""
        call = f"(async () => JSON.stringify(await ({function})(...{json.dumps(arguments)})))()"
        target = {"context": self._context}
        reply = self._send("script.evaluate", expression=call, target=target, awaitPromise=True)
        if reply["type"] == "exception":
            raise RuntimeError(reply["exceptionDetails"]["text"])
        return json.loads(reply["result"].get("value", "null"))

    def wait(self, function: str, *arguments: Any) -> Any:
        """Call it until its result is true."""
        return _until(lambda: self.evaluate(function, *arguments), f"{function} {arguments}")

    def _act(self, kind: str, actions: list[dict[str, Any]]) -> None:
        source = {"type": kind, "id": kind, "actions": actions}
        self._send("input.performActions", context=self._context, actions=[source])

    def drag(self, selector: str, right: float) -> None:
        """Press the mouse on an element, and let go some pixels to the right."""
        x, y = self.evaluate(_CENTRE, selector)
        start, end = ({"type": "pointerMove", "x": round(a), "y": round(y)} for a in (x, x + right))
        down, up = ({"type": kind, "button": 0} for kind in ("pointerDown", "pointerUp"))
        self._act("pointer", [start, down, end, up] if right else [start, down, up])

    def click(self, selector: str) -> None:
        """Click an element with the mouse."""
        self.drag(selector, 0)

    def press(self, selector: str, keys: str) -> None:
        """Focus an element, and type."""
        self.evaluate("(selector) => document.querySelector(selector).focus()", selector)
        self._act("key", [{"type": t, "value": key} for key in keys for t in ("keyDown", "keyUp")])

    def downloaded(self, name: str) -> bytes:
        """Wait for a download, and take it out of the folder."""
        file = self._downloads / name

        def whole() -> bool:
            return file.exists() and file.stat().st_size > 0 and not any(file.parent.glob("*.part"))

        _until(whole, f"saving {name}")
        data = file.read_bytes()
        file.unlink()
        return data


@contextlib.contextmanager
def launch(variables: dict[str, str] | None = None) -> Iterator[Tab]:
    """A headless browser with a 1920 by 1080 screen, a new profile and these extra variables."""
    if (path := find()) is None:
        raise RuntimeError("Firefox was not found: install it, or set DSPLAB_FIREFOX")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        profile, downloads, log = (Path(scratch, name) for name in ("profile", "downloads", "log"))
        profile.mkdir()
        downloads.mkdir()
        preferences = _PREFERENCES | {"browser.download.dir": str(downloads)}
        lines = (f"user_pref({json.dumps(k)}, {json.dumps(v)});\n" for k, v in preferences.items())
        (profile / "user.js").write_text("".join(lines), encoding="utf-8")
        screen = {"MOZ_HEADLESS_WIDTH": "1920", "MOZ_HEADLESS_HEIGHT": "1080"}
        environment = {**os.environ, **screen, "HOME": scratch, **(variables or {})}
        options = ["--headless", "--no-remote", "--remote-debugging-port=0"]
        command = [path, *options, "--profile", str(profile), "about:blank"]
        with log.open("wb") as output:
            process = subprocess.Popen(command, env=environment, stdout=output, stderr=output)

        def address() -> re.Match[str] | None:
            said = log.read_text(errors="replace")
            if process.poll() is not None:
                raise RuntimeError(f"Firefox did not start:\n{said}")
            return re.search(r"listening on (ws://127\.0\.0\.1:\d+)\s", said)

        try:
            socket = websocket.create_connection(
                f"{_until(address, 'listening')[1]}/session",
                timeout=PATIENCE_SECONDS,
                suppress_origin=True,
                http_no_proxy=["127.0.0.1"],
            )
            with contextlib.closing(socket):
                yield Tab(socket, downloads)
        finally:
            process.terminate()
            try:
                process.wait(30)
            except subprocess.TimeoutExpired:
                process.kill()
