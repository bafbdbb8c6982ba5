"""The command that checks the browser code."""

import pytest

from tools import script


def test_without_node_it_skips_except_in_ci(monkeypatch, tmp_path, capsys):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.delenv("CI", raising=False)
    script.main()
    assert "node was not found" in capsys.readouterr().out
    monkeypatch.setenv("CI", "true")
    with pytest.raises(SystemExit, match="node was not found"):
        script.main()


def test_the_lock_names_no_registry():
    assert '"resolved"' not in (script.ROOT / "package-lock.json").read_text(encoding="utf-8")
