"""Every class with a `process` method treats its blocks alike."""

import copy
import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose

from dsplab import Filter
from dsplab.convolution import OverlapAdd
from dsplab.effects import Compressor, Echo
from dsplab.fixedpoint import FixedFilter
from dsplab.multirate import Resampler
from dsplab.spectrum import OverlapSave
from dsplab.structures import realize

H = Filter.from_ba([0.25, 0.5], [1, -0.5])
STEREO = np.random.default_rng(0).uniform(-0.4, 0.4, (12, 2))
STREAMS = {
    "overlap-add": lambda: OverlapAdd([1, 2, 3]),
    "overlap-save": lambda: OverlapSave([1, 2, 3]),
    "resampler": lambda: Resampler(2, taps=[0.5, 1, 0.5]),
    "echo": lambda: Echo(2, 0.5),
    "compressor": lambda: Compressor(-20, fs=100),
    "realization": lambda: realize(H, "canonical", buffer="circular"),
    "fixed point": lambda: FixedFilter(H),
}
every_stream = pytest.mark.parametrize("make", STREAMS.values(), ids=STREAMS)


@every_stream
@pytest.mark.parametrize("x", [STEREO[:, 0], STEREO], ids=["mono", "stereo"])
def test_empty_blocks_change_nothing(make, x):
    stream = make()
    parts = [stream.process(block=block) for block in (x[:0], x[:5], [], x[:0], x[5:])]
    assert_allclose(np.concatenate(parts), make().process(x), atol=1e-12)


@every_stream
def test_an_empty_first_block_leaves_the_channels_open(make):
    stream = make()
    assert stream.process([]).shape == (0,)
    assert_allclose(stream.process(STEREO), make().process(STEREO))


@every_stream
@pytest.mark.parametrize("other", [np.ones(3), np.ones((3, 3)), np.ones((3, 0))])
def test_other_channels_need_a_reset(make, other):
    stream = make()
    stream.process(STEREO)
    with pytest.raises(ValueError, match="^block must have the same channels.*reset"):
        stream.process(other)
    stream.reset()
    assert stream.process(STEREO[:, 0]).ndim == 1


@every_stream
@pytest.mark.parametrize("clone", [copy.deepcopy, lambda s: pickle.loads(pickle.dumps(s))])
def test_a_copy_carries_on_by_itself(make, clone):
    stream, alone = make(), make()
    stream.process(STEREO[:5])
    alone.process(STEREO[:5])
    twin, rest = clone(stream), alone.process(STEREO[5:])
    assert_allclose(stream.process(STEREO[5:]), rest, atol=1e-12)
    assert_allclose(twin.process(STEREO[5:]), rest, atol=1e-12)
