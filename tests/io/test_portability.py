"""What Windows is stricter about, tried wherever the tests run."""

import weakref

import numpy as np
import pytest
from scipy.io import savemat

from dsplab import Filter, Signal
from dsplab.io import _save, load, save
from dsplab.io.export import load_filter, save_filter

X = Signal([0, 0.25, -0.5, 0.125], 8000)


def test_names_outside_ascii(tmp_path):
    folder = tmp_path / "Größe 低通"
    folder.mkdir()
    save(folder / "é.wav", X)
    save(folder / "é.csv", X)
    np.save(folder / "é.npy", X.samples)
    savemat(folder / "é.mat", {"x": X.samples})
    for file in folder.iterdir():
        assert load(file, 8000).samples.tolist() == X.samples.tolist()
    save_filter(folder / "é.json", Filter.from_ba([1, 2]))
    assert load_filter(folder / "é.json").ba[0].tolist() == [1, 2]


def test_a_refused_array_leaves_no_file_mapped(tmp_path, monkeypatch):
    maps, open_memmap = [], np.lib.format.open_memmap

    def watched(*arguments, **options):
        maps.append(weakref.ref(mapped := open_memmap(*arguments, **options)))
        return mapped

    monkeypatch.setattr(np.lib.format, "open_memmap", watched)
    np.save(tmp_path / "x.npy", X.samples)
    with pytest.raises(ValueError, match="give fs=") as kept:
        load(tmp_path / "x.npy")
    assert kept.traceback  # which holds every local variable on the way
    assert [each() is None for each in maps] == [True]


@pytest.mark.parametrize(
    "name", ["con.wav", "AUX.csv", "com1.take.wav", "take 10:30.wav", "a?.wav"]
)
def test_names_that_windows_would_swallow_are_refused(name, tmp_path, monkeypatch):
    monkeypatch.setattr(_save, "_ON_WINDOWS", True)
    with pytest.raises(ValueError, match="Windows cannot"):
        save(tmp_path / name, X)
    save(tmp_path / "console.wav", X)


def test_swapped_arguments_are_named():
    with pytest.raises(ValueError, match="first argument"):
        save(X, "x.wav")
    with pytest.raises(ValueError, match="first argument"):
        save_filter(Filter.from_ba([1]), "h.json")
