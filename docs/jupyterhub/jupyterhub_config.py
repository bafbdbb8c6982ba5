"""JupyterHub for a class: system accounts, each with its own copy of the book.

Run as root, from the environment that has dsplab, jupyterhub and configurable-http-proxy.
"""

import sys
from pathlib import Path

c = get_config()  # noqa: F821
tools = Path(sys.executable).parent

# Loopback only. To serve a room, put an HTTPS reverse proxy in front of this address.
c.JupyterHub.bind_url = "http://127.0.0.1:8000"
c.ConfigurableHTTPProxy.command = [str(tools / "configurable-http-proxy")]
c.PAMAuthenticator.allowed_groups = {"dsplab"}

# The copy is made by the student's own process, so that the student owns it.
c.Spawner.cmd = [
    "/bin/sh",
    "-c",
    '"$0/dsplab" lab "$HOME/dsplab-book" --no-launch && exec "$0/jupyterhub-singleuser" "$@"',
    str(tools),
]
c.Spawner.default_url = "/lab/tree/dsplab-book/index.ipynb"
c.Spawner.environment = {"OPENBLAS_NUM_THREADS": "1"}
c.Spawner.http_timeout = 120

# Every open notebook keeps a kernel, and kernels are what use the memory.
c.Spawner.args = ["--MappingKernelManager.cull_idle_timeout=3600"]
