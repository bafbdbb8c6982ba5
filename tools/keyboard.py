"""A reader with no mouse."""

from typing import Any

OURS = ":is(.dsplab-explorer, .dsplab-still, .dsplab-exercise, .dsplab-plot)"
# Marks every control as not yet reached. One radio button stands for its group.
_MARK = """(ours) => {
    const controls = `${ours} :is(a[href], button, input, select, summary, [tabindex="0"])`;
    for (const node of document.querySelectorAll(controls)) {
        const first = node.type !== "radio" || node === node.form.querySelector("input");
        if (first && !node.disabled && node.checkVisibility()) node.dataset.unreached = "";
    }
    return document.querySelectorAll("[data-unreached]").length;
}"""
_FOCUSED = """(ours) => {
    const node = document.activeElement, root = node.closest(ours);
    if (!root || !("unreached" in node.dataset)) return null;
    delete node.dataset.unreached;
    const look = () => [node, node.parentNode].map((each) => {
        const { outline, boxShadow, borderColor, backgroundColor } = getComputedStyle(each);
        return [outline.includes("none") || outline, boxShadow, borderColor, backgroundColor];
    }).join();
    const focused = look();
    node.blur();
    const marked = look() !== focused;
    node.focus();
    const read = {
        slider: () => node.ariaValueNow ?? node.value,
        select: () => node.value,
        tick: () => node.checked,
        fold: () => node.parentNode.open,
        answer: () => root.querySelector(".dsp-feedback").textContent,
    };
    const kind = Object.entries({
        slider: "[type=range], [role=slider]", select: "select", tick: "[type=checkbox], [type=radio]",
        fold: "summary", answer: ".dsp-answer :is([type=text], button)",
    }).find(([, selector]) => node.matches(selector))?.[0];
    if (kind === "answer") root.querySelector(".dsp-feedback").textContent = "";
    const before = read[kind]?.();
    window.answered = () => read[kind]() !== before && document.activeElement === node;
    return { kind, marked, html: node.outerHTML.slice(0, 120), left: document.querySelectorAll("[data-unreached]").length };
}"""  # noqa: E501
_ANSWERED = """async () => {
    do await new Promise((done) => setTimeout(done));
    while (document.activeElement.closest(".dsplab-explorer[aria-busy]"));
    return answered();
}"""
_KEYS = {
    "slider": ["ArrowRight", "ArrowLeft"],
    "select": ["ArrowDown", "ArrowUp"],
    "tick": ["Space"],
    "fold": ["Enter"],
    "answer": ["Enter"],
}


def _works(page: Any, kind: str) -> bool:
    for key in _KEYS[kind]:
        page.keyboard.press(key)
        if page.evaluate(_ANSWERED):
            return True
    return False


def faults(page: Any, patience: int = 120) -> list[str]:
    """Tab onwards from the focus, working each of our controls; returns what went wrong.

    The walk gives up after `patience` presses in a row that reach nothing new.
    """
    found, left, idle = [], page.evaluate(_MARK, OURS), 0
    while left and idle < patience:
        page.keyboard.press("Tab")
        if (stop := page.evaluate(_FOCUSED, OURS)) is None:
            idle += 1
            continue
        left, idle = stop["left"], 0
        if not stop["marked"]:
            found.append(f"the focus does not show on {stop['html']}")
        if stop["kind"] and not _works(page, stop["kind"]):
            found.append(f"keys do not work {stop['html']}")
    missed = page.locator("[data-unreached]:enabled:visible, [data-unreached]:not(button):visible")
    return found + [
        f"Tab misses {html[:120]}"
        for html in missed.evaluate_all("all => all.map(n => n.outerHTML)")
    ]
