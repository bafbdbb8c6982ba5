import struct

import numpy as np
import pytest
import soundfile
from numpy.testing import assert_allclose, assert_array_equal
from scipy.io import savemat

from dsplab import Signal, load
from dsplab.io import _limits, save

TONE = 0.25 * np.sin(2 * np.pi * 440 * np.arange(8000) / 8000)


def wav(data, bits, tag=1, size=None, riff=None, extensible=False):
    """A mono WAV put together by hand, so that the test does not lean on the reader's library."""
    fmt = struct.pack(
        "<HHIIHH", 0xFFFE if extensible else tag, 1, 8000, 1000 * bits, bits // 8, bits
    )
    if extensible:
        fmt += struct.pack("<HHIH", 22, bits, 4, tag) + bytes.fromhex(
            "000000001000800000aa00389b71"
        )
    body = b"WAVEfmt " + struct.pack("<I", len(fmt)) + fmt
    body += b"data" + struct.pack("<I", len(data) if size is None else size) + data
    return b"RIFF" + struct.pack("<I", len(body) if riff is None else riff) + body


PCM16 = struct.pack("<3h", -32768, 0, 16384)
PCM24 = bytes.fromhex("000080 000000 000040")


@pytest.mark.parametrize(
    "content",
    [
        pytest.param(wav(bytes([0, 128, 192]), 8), id="8-bit"),
        pytest.param(wav(PCM16, 16), id="16-bit"),
        pytest.param(wav(PCM24, 24), id="24-bit"),
        pytest.param(wav(PCM24, 24, extensible=True), id="extensible"),
        pytest.param(wav(struct.pack("<3i", -(2**31), 0, 2**30), 32), id="32-bit"),
        pytest.param(wav(struct.pack("<3f", -1, 0, 0.5), 32, tag=3), id="float"),
        pytest.param(wav(PCM16, 16, size=0), id="streamed"),
        pytest.param(wav(PCM16, 16, size=0, riff=0), id="streamed, no sizes"),
        pytest.param(wav(PCM16, 16, size=2**32 - 1, riff=2**32 - 1), id="streamed, huge sizes"),
    ],
)
def test_every_wav_means_the_same(content, tmp_path):
    (tmp_path / "x.WAV").write_bytes(content)
    x = load(tmp_path / "x.WAV")
    assert (x.fs, x.samples.tolist()) == (8000, [-1, 0, 0.5])


@pytest.mark.parametrize(
    ("suffix", "error"), [("flac", 1e-4), ("aiff", 1e-4), ("ogg", 0.03), ("mp3", 0.03)]
)
def test_other_formats(suffix, error, tmp_path):
    path = tmp_path / f"é x.{suffix}"
    soundfile.write(path, np.c_[TONE, -TONE], 8000)
    assert_allclose(load(path).samples[500:7500], np.c_[TONE, -TONE][500:7500], atol=error)
    assert_allclose(load(path, column=1).samples[500:7500], -TONE[500:7500], atol=error)


def test_a_truncated_wav_loads_with_a_warning(tmp_path):
    (tmp_path / "x.wav").write_bytes(wav(PCM16, 16, size=600))
    with pytest.warns(UserWarning, match="cut short"):
        assert len(load(tmp_path / "x.wav")) == 3


@pytest.mark.parametrize(
    ("name", "content", "options", "message"),
    [
        ("x.wav", b"", {}, "empty"),
        ("x.wav", b"hello", {}, "damaged"),
        ("x.wav", wav(b"", 16), {}, "no samples"),
        ("x.wav", wav(PCM16, 16), {"fs": 44_100}, "own rate is 8000"),
        ("x.wav", wav(struct.pack("<2f", 0, np.nan), 32, tag=3), {}, "nan at index 1"),
        ("x.xlsx", b"PK\x03\x04", {}, "save the sheet as CSV"),
        ("x.npy", b"\x93NUMPY\x01\x00\x02\x00((", {}, "not a .npy"),
        ("x.mat", b"MATLAB 5.0" + bytes(200), {}, "damaged"),
    ],
)
def test_refusals(name, content, options, message, tmp_path):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(ValueError, match=f"cannot load {name}: .*{message}"):
        load(tmp_path / name, **options)


def test_limits_are_checked_before_reading(tmp_path, monkeypatch):
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(60_000_000)
    with pytest.raises(ValueError, match="60 MB, over the limit of 50 MB"):
        load(tmp_path / "big.csv")
    monkeypatch.setattr(_limits, "VALUES", 100)
    soundfile.write(tmp_path / "x.flac", TONE, 8000)
    with pytest.raises(ValueError, match="8,000 values, over the limit"):
        load(tmp_path / "x.flac")


def test_npy(tmp_path):
    path = tmp_path / "x.npy"
    np.save(path, np.int16([[3, -200, 5]]))
    assert load(path, fs=2).samples.tolist() == [3, -200, 5]
    for array, options, message in [
        (TONE, {}, "give fs="),
        (np.ones((2, 9)), {"fs": 1}, "more channels than frames"),
        (np.c_[np.arange(8000), TONE], {"fs": 1}, "looks like time"),
        (np.array([{}]), {"fs": 1}, "not a .npy array of numbers"),
    ]:
        np.save(path, array)
        with pytest.raises(ValueError, match=message):
            load(path, **options)


def test_mat(tmp_path):
    path = tmp_path / "x.mat"
    savemat(path, {"y": TONE, "Fs": 8000, "note": "text"})
    assert (load(path).fs, len(load(path))) == (8000, 8000)
    savemat(path, {"a": TONE, "b": -TONE, "t_ms": np.arange(8000) / 8})
    with pytest.raises(ValueError, match="which variable"):
        load(path)
    x = load(path, column="b")
    assert x.fs == 8000
    assert_array_equal(x, -TONE)


@pytest.mark.parametrize(("name", "error"), [("x.wav", 2**-24), ("x.flac", 2**-24), ("x.csv", 0)])
def test_saving_keeps_levels_and_existing_files(name, error, tmp_path):
    save(tmp_path / name, Signal(TONE, 360))
    with pytest.raises(ValueError, match="exists already"):
        save(tmp_path / name, Signal([0], 360))
    x = load(tmp_path / name)
    assert x.fs == 360
    assert_allclose(x, TONE, atol=error, rtol=0)


def test_saving_says_when_it_would_clip(tmp_path):
    loud = Signal([1, 2, -0.5], 8000)
    with pytest.raises(ValueError, match="1 samples would clip: the peak is 2, 6.0 dB over"):
        save(tmp_path / "x.wav", loud)
    assert not (tmp_path / "x.wav").exists()
    save(tmp_path / "x.wav", loud, bits=16, clip=True)
    assert (load(tmp_path / "x.wav").samples * 32768).tolist() == [32767, 32767, -16384]
    save(tmp_path / "x.wav", loud, bits="float", overwrite=True)
    assert_array_equal(load(tmp_path / "x.wav"), loud)
