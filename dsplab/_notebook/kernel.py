"""Runs a notebook in a kernel of this very interpreter."""

import os
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

CELL_TIMEOUT_SECONDS = 900
# Kernels run side by side, and small matrices gain nothing from threads.
ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}


def child_environment() -> dict[str, str]:
    """Variables under which a child finds this environment's commands, activated or not."""
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", "")])
    return {**os.environ, **ONE_THREAD, "PATH": path}


def execute(notebook: Any, folder: Path, variables: Mapping[str, str]) -> None:
    """Fill in the outputs of `notebook`, run in `folder` with extra environment `variables`."""
    from jupyter_client.kernelspec import KernelSpecManager
    from jupyter_client.manager import AsyncKernelManager
    from nbclient import NotebookClient

    # With no folders to search, "python3" can only mean this interpreter's ipykernel.
    manager = AsyncKernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
    client = NotebookClient(
        notebook,
        km=manager,
        timeout=CELL_TIMEOUT_SECONDS,
        startup_timeout=300,
        record_timing=False,
        store_widget_state=False,
        coalesce_streams=True,
        extra_arguments=["--log-level=ERROR"],
        resources={"metadata": {"path": str(folder)}},
    )
    client.execute(env={**child_environment(), **variables}, cleanup_kc=True)
