"""The built site, with no kernel and no network."""

import functools
import http.server
import threading
from urllib.parse import urlparse

import pytest
from filelock import FileLock

from tools import site as builder


@pytest.fixture(scope="session")
def site(tmp_path_factory, worker_id):
    """The full build if it is current, or else a draft; built by the first worker that needs it."""
    draft = not builder.is_recorded()
    scratch = tmp_path_factory.getbasetemp()
    status = (scratch if worker_id == "master" else scratch.parent) / "site-status"
    with FileLock(status.with_suffix(".lock")):
        if not status.exists():
            status.write_text(str(builder.build(draft=draft)))
    assert status.read_text() == "0"
    return builder.output(draft) / "html"


@pytest.fixture
def complaints(page):
    """Console errors, failed requests, and any request that would leave this machine."""
    found = []

    def leaves(url):
        return url.startswith("http") and urlparse(url).hostname != "127.0.0.1"

    page.route(leaves, lambda route: route.abort())
    page.on("request", lambda request: leaves(request.url) and found.append(request.url))
    page.on("console", lambda message: message.type == "error" and found.append(message.text))
    page.on("pageerror", lambda error: found.append(str(error)))
    return found


@pytest.fixture
def served(site):
    class UnderSubPath(http.server.SimpleHTTPRequestHandler):
        def translate_path(self, path):
            inside = path.startswith("/course/dsp/")
            return super().translate_path(path.removeprefix("/course/dsp") if inside else "/absent")

        def log_message(self, *_):
            pass

    handler = functools.partial(UnderSubPath, directory=site)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/course/dsp"
        server.shutdown()
