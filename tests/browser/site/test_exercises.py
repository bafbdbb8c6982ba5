"""Exercises on the site."""

from playwright.sync_api import expect

ALIASING = "book/01-sampling/aliasing.html"


def test_exercises_mark_answers(site, page):
    page.goto((site / ALIASING).as_uri())
    number, _, choice, code = page.locator(".dsplab-exercise").all()
    for typed, reply in [
        ("33", "subtracted fs/2"),
        ("−9", "check the sign"),
        ("9,5", "Type one number"),
        ("<b>9</b>", "Type one number"),
        ("", "Type one number"),
        ("9.5", "The hint may help"),
        ("18/2 kHz", "Correct."),
    ]:
        number.get_by_label("Your answer").fill(typed)
        number.get_by_label("Your answer").press("Enter")
        expect(number.get_by_role("status")).to_contain_text(reply)
    for option, reply in [("amplitude 2", "for cosines"), ("Silence", "Correct.")]:
        choice.get_by_label(option).check()
        choice.get_by_role("button", name="Check").click()
        expect(choice.get_by_role("status")).to_contain_text(reply)
    expect(number.get_by_text("clearly audible whistle")).to_be_hidden()
    number.get_by_text("Worked solution").click()
    expect(number.get_by_text("clearly audible whistle")).to_be_visible()
    assert (
        (site / ALIASING).parent.joinpath(code.get_by_role("link").get_attribute("href")).exists()
    )
