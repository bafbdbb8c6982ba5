"""Adds the explorer sweep to nbval: one more test at the end of every notebook."""

import os
import sys
import tempfile
from collections import defaultdict

import nbformat
import pytest
from hypothesis import settings
from nbval.plugin import IPyNbCell, IPyNbFile
from xdist.scheduler import LoadFileScheduling

from dsplab._notebook.display import AUDIT_VARIABLE
from dsplab._notebook.kernel import ONE_THREAD
from tools.notebook import AUDIT_CELL

os.environ.update(ONE_THREAD)
# `dsplab lab` notes each copy of the book there, and the tests' copies are nobody's.
_jupyter_data = tempfile.TemporaryDirectory()
os.environ["JUPYTER_DATA_DIR"] = _jupyter_data.name
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def close_figures():
    yield
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        pyplot.close("all")


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report(collector):
    report = yield
    if isinstance(collector, IPyNbFile) and report.passed:
        os.environ[AUDIT_VARIABLE] = "1"
        report.result.append(
            IPyNbCell.from_parent(
                collector,
                name="sweep",
                cell_num=len(report.result),
                cell=nbformat.v4.new_code_cell(AUDIT_CELL, execution_count=1),
                options=defaultdict(bool, check=True),
            )
        )
    return report


def pytest_collection_modifyitems(items):
    """One worker builds the site while the others start on the rest; its pages come last."""
    turns = {"test_contents.py": 0, "test_grading.py": 1}
    items.sort(key=lambda item: turns.get(item.path.name, 2 + (item.path.parent.name == "site")))


class _ByFileOrPage(LoadFileScheduling):
    """A file's tests stay on one worker, as a notebook's cells must; the site's pages spread."""

    def _split_scope(self, nodeid):
        return nodeid if "test_every_page.py" in nodeid else super()._split_scope(nodeid)


def pytest_xdist_make_scheduler(config, log):
    return _ByFileOrPage(config, log)
