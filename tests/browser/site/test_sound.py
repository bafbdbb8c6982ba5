"""Explorers on the site play what Python computed."""

from pathlib import Path
from urllib.parse import unquote, urlparse

import numpy as np
import soundfile

from dsplab.io import recording
from dsplab.sampling import sample


def test_the_recording_aliases_as_the_slider_moves(site, page, complaints, heard):
    page.goto((site / "index.html").as_uri())
    root = page.locator(".dsplab-explorer").first
    root.get_by_role("button", name="Play at this rate").click()
    first = heard(root)
    root.locator("audio").evaluate("audio => { audio.loop = true }")
    root.get_by_label("sampling rate", exact=True).fill("7")
    clip = Path(unquote(urlparse(heard(root, after=first)).path))
    expected = sample(recording("harmonics").excerpt(0, 2.5), 8000)
    np.testing.assert_allclose(soundfile.read(clip)[0], expected, atol=2**-15)
    assert complaints == []
