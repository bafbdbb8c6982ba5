"""The workbench in a real JupyterLab, from upload to download."""

import numpy as np
import soundfile
from playwright.sync_api import expect
from scipy.signal import sosfilt

from dsplab import Spec
from dsplab.io.export import load_filter


def test_upload_design_listen_and_download(lab, page, heard, tmp_path):
    t = np.arange(70 * 48_000) / 48_000  # a file larger than one Jupyter message
    wanted, whistle = 0.2 * np.sin(2 * np.pi * 440 * t), 0.2 * np.sin(2 * np.pi * 9000 * t)
    soundfile.write(tmp_path / "my take.wav", np.c_[wanted + whistle, whistle], 48_000)
    (tmp_path / "<b>no rate.csv").write_text("1\n2\n3\n")

    lab.run(page, "workbench.ipynb")
    page.get_by_text("order 8, meets the specification: True").wait_for(state="attached")
    status = page.locator(".dsplab-still [role=status]")
    page.get_by_label("Your file").set_input_files(tmp_path / "<b>no rate.csv")
    expect(status.first).to_contain_text("no sampling rate")
    page.get_by_label("fs ").fill("250")
    page.keyboard.press("Enter")
    expect(status.first).to_contain_text("3 frames, 1 channel, fs=250")
    page.get_by_label("fs ").fill("")
    page.get_by_label("Your file").set_input_files(tmp_path / "my take.wav")
    expect(status.first).to_contain_text("2 channels, fs=48000")

    drawing, _, arithmetic = page.locator(".dsplab-explorer").all()
    drawing.get_by_label("filter", exact=True).select_option(label="lowpass")
    expect(drawing.locator("dd").last).to_have_text("8640 to 24000 Hz")
    drawing.locator(".dsp-handle").last.press("ArrowRight")
    expect(drawing.locator("dd").last).to_have_text("8760 to 24000 Hz")
    page.get_by_role("button", name="Design for the specification above").click()
    expect(status.nth(1)).to_contain_text("Designed for")
    arithmetic.get_by_role("button", name="Play after").click()
    played, rate, _ = heard()
    assert rate == 48_000
    assert abs(np.fft.rfft(played[rate : 2 * rate])).argmax() == 440

    def download(label):
        with page.expect_download() as event:
            page.get_by_role("button", name=label, exact=True).click()
        event.value.save_as(tmp_path / event.value.suggested_filename)
        return tmp_path / event.value.suggested_filename

    h = load_filter(download("JSON"))
    assert Spec.lowpass(7200, 8760, ripple_db=0.5, atten_db=60, fs=48_000).check(h).ok
    result, rate = soundfile.read(download("Signal as WAV"))
    assert (rate, result.shape) == (48_000, (len(t), 2))
    np.testing.assert_allclose(result[:, 0], sosfilt(np.array(h.sos), wanted + whistle), atol=1e-4)
    assert abs(result[5000:, 1]).max() < 0.2 * 10 ** (-59 / 20)

    before = arithmetic.locator("dd").first.inner_text()
    arithmetic.get_by_label("word length").select_option(label="12 bits")
    expect(arithmetic.locator("dd").first).not_to_have_text(before)
    assert "arm_biquad_cascade_df1_q15" in download("C header").read_text()


def test_a_slow_logger_and_a_fast_oscilloscope(lab, page, tmp_path):
    lab.run_to_end(page, "workbench.ipynb")
    status = page.locator(".dsplab-still [role=status]")
    _, comparison, arithmetic = page.locator(".dsplab-explorer").all()
    for step, stops, delay, time in [
        (60, "0.003 to 0.00325 Hz", "delay (hours)", "time (days)"),
        (1e-9, "1.8e+08 to 1.95e+08 Hz", "delay (ns)", "time (µs)"),
    ]:
        rows = "".join(f"{step * n:.9g},{1000 + np.sin(n / 9):.3f}\n" for n in range(900))
        (path := tmp_path / f"every {step} s.csv").write_text("time (s),value\n" + rows)
        page.get_by_label("Your file").set_input_files(path)
        expect(status.first).to_contain_text(f"Loaded {path.name}")
        page.get_by_role("button", name="Design for the specification above").click()
        expect(status.nth(1)).to_contain_text(stops)
        expect(comparison).to_contain_text(delay)
        expect(arithmetic).to_contain_text(time)
        expect(arithmetic.get_by_role("button", name="Play after")).to_have_count(0)
    arithmetic.get_by_role("button", name="ECG").click()
    expect(arithmetic).to_contain_text("time (s)")
