"""Adds the explorer sweep to nbval: one more test at the end of every notebook."""

import os
from collections import defaultdict

import nbformat
import pytest
from hypothesis import settings
from nbval.plugin import IPyNbCell, IPyNbFile

from dsplab._display import AUDIT_VARIABLE
from dsplab._kernel import ONE_THREAD
from tools.notebook import AUDIT_CELL

os.environ.update(ONE_THREAD)
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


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
    """Start the longest files first, so that no worker is left alone with one at the end."""
    items.sort(key=lambda item: item.path.name not in ("test_site.py", "test_grading.py"))
