"""An instructor publishes some chapters only, under a title of their own."""

import re
import shutil
import subprocess
import sys

import nbformat
import pytest
import yaml
from bs4 import BeautifulSoup

from tools import course_site, links
from tools.site import ROOT

TITLE = """<b>ELEC</b> 301: "R&D" {{ 1 }} 100% é\\ &amp; </title>"""
TOC = """format: jb-book
root: book/index
parts:
  - caption: 1 One
    chapters:
      - file: book/one/kept
  - caption: 2 Two
    chapters:
      - file: book/two/other
  - caption: Reference
    chapters:
      - file: book/uses
"""
PAGES = {
    "index.md": "# Start\n\n|a|\n|-|\n|[*the* table](two/other.md#part)|\n\n[on](one/kept.ipynb)",
    "two/other.md": "# Other\n\nZebra.\n\n## Part\n",
    "uses.rst": "Uses\n====\n\n:doc:`a role <two/other>`, `used in <two/other.html>`__\n",
    "labs/index.md": "# Labs\n",
}
EXERCISE = """from dsplab.course import NumberExercise
NumberExercise("T", "See [the exercise's link](../two/other.md).", answer=1,
               hint="[this page](kept.ipynb)", solution="1")"""
LEFT_OUT = {
    "index": ["the table"],
    "one/kept": ["the prose", "the exercise's link"],
    "uses": ["a role", "used in"],
}


@pytest.fixture
def book(tmp_path):
    """A checkout with the real tools and configuration, and a book of a few lines."""
    root = tmp_path / "my checkout"
    shutil.copytree(ROOT / "tools", root / "tools")
    shutil.copy(ROOT / "_config.yml", root)
    (root / "_toc.yml").write_text(TOC)
    for name, text in PAGES.items():
        (root / "book" / name).parent.mkdir(parents=True, exist_ok=True)
        (root / "book" / name).write_text(text)
    notebook = nbformat.v4.new_notebook(
        metadata=nbformat.read(ROOT / "book/index.ipynb", 4).metadata,
        cells=[
            nbformat.v4.new_markdown_cell("# Kept\n\nIn [the prose](../two/other.md)."),
            nbformat.v4.new_code_cell(EXERCISE, metadata={"tags": ["remove-input"]}),
        ],
    )
    (root / "book/one").mkdir()
    nbformat.write(notebook, root / "book/one/kept.ipynb")
    return root


def build(root, *arguments):
    command = [sys.executable, "-X", "utf8", "-m", "tools.site", *arguments]
    done = subprocess.run(command, cwd=root, capture_output=True, encoding="utf-8", check=False)
    return done.returncode, done.stdout + done.stderr


def read(site, name):
    return BeautifulSoup((site / f"{name}.html").read_text(encoding="utf-8"), "html.parser")


def addresses(site):
    """Where each link to the second chapter leads; None if it is plain text."""
    found = []
    for name, texts in LEFT_OUT.items():
        article = read(site, f"book/{name}").article
        assert all(text in article.text for text in texts)
        hrefs = {link.text: link["href"] for link in article.select("a")}
        found += map(hrefs.get, texts)
    return found


def check_course(site):
    assert links.dead(site) == []
    assert not list(site.rglob("other.*"))
    assert "zebra" not in (site / "searchindex.js").read_text(encoding="utf-8")
    for name in ("book/index", "search"):
        page = read(site, name)
        assert page.select_one(".logo__title").text == TITLE
        assert page.title.text.endswith(TITLE)


def test_both_routes_leave_no_dead_link_and_a_missing_page_still_fails(book, tmp_path):
    whole, course = book / "_build/html", tmp_path / "ELEC 301"
    status, log = build(book)
    assert status == 0, log
    assert all("two/other.html" in address for address in addresses(whole))
    built = {file: file.stat().st_mtime_ns for file in (book / "_build").rglob("*.*")}

    options = ["--chapters", "1", "--title", TITLE, "--out", str(course)]
    status, log = build(book, *options, "--full-book", "https://example.org/a&b")
    assert status == 0 and "Running 0 of 1 notebooks" in log, log
    check_course(course)
    full = "https://example.org/a&b/book/two/other.html"
    assert addresses(course) == [f"{full}#part", *[full] * 4]
    assert built == {file: file.stat().st_mtime_ns for file in built}

    (book / "_toc.yml").write_text(re.sub(r".*2 Two\n.*\n.*\n", "", TOC))
    config = yaml.safe_load((book / "_config.yml").read_text(encoding="utf-8"))
    (book / "_config.yml").write_text(yaml.safe_dump(config | {"title": TITLE}))
    with (book / "book/index.md").open("a") as page:
        page.write('\n\n[a](two/typo.md) <a href="two/slip.ipynb">b</a> [c](../README.md)\n')
    (book / "README.md").write_text("# Not a page of the book\n")
    status, log = build(book)
    warnings = re.findall(r"WARNING: .*", log)
    assert status != 0 and len(warnings) == 3, log
    assert all(name in str(warnings) for name in ("typo", "slip", "README"))
    check_course(whole)
    assert addresses(whole) == [None] * 5


def test_the_link_check_finds_a_missing_file(tmp_path):
    anchors = ("a.html#top", "#top", "https://example.org/b.html", "b.html")
    (tmp_path / "a.html").write_text("".join(f'<a class="x" href="{a}">x</a>' for a in anchors))
    assert links.dead(tmp_path) == ["a.html: b.html"]


def pages(chapters, labs=None):
    return set(
        re.findall(r"book/(\d\d|labs/lab\d+)", str(course_site.contents(ROOT, chapters, labs)))
    )


def test_chapters_bring_the_labs_that_they_prepare_for():
    assert pages(" 1-3, 9,9") == {"01", "02", "03", "09", "labs/lab1", "labs/lab2"}
    assert pages("8") == {"08", "labs/lab6"}
    assert pages("11,8") == {"08", "11", "labs/lab6", "labs/lab8"}
    assert pages("1", "none") == {"01"}
    assert pages("1", "3-4") == {"01", "labs/lab3", "labs/lab4"}
    assert "book/reference/glossary" in str(course_site.contents(ROOT, "1", None))


def test_every_lab_says_which_chapters_it_needs():
    labs = {int(name[8:]) for name in pages(None) if "lab" in name}
    assert labs and labs == {
        n for n, needs in course_site.chapters_before_labs(ROOT).items() if needs
    }


@pytest.mark.parametrize(
    ("text", "message"),
    [
        *((text, "such as 1-4,9") for text in ("", "1,", "1 2", "one", "-1", "1-", "1.5", "1-2-3")),
        ("4-1", "runs backwards; write 1-4"),
        ("0", "no chapter 0; _toc.yml has 1, 2, 3"),
        ("1-999999999", "no chapter 999999999"),
    ],
)
def test_a_bad_list_of_chapters_is_explained(text, message):
    with pytest.raises(ValueError, match=message):
        course_site.contents(ROOT, text, None)


def test_the_command_reports_bad_options_before_it_builds(book):
    status, log = build(book, "--chapters", "1", "--full-book", "example.org")
    assert status == 2 and "must be like https://" in log and "Traceback" not in log
    assert not (book / "_build").exists()


def test_a_folder_of_other_things_is_refused(book):
    for name, message in [
        ("book/site", "among the book's sources"),
        ("_build/html", "build's own folders"),
        ("_toc.yml/site", "a file is in the way"),
        ("tools", "already holds"),
    ]:
        with pytest.raises(ValueError, match=message):
            course_site.check_folder(book / name, book)


def test_publishing_again_removes_only_what_was_published(tmp_path):
    site, folder = tmp_path / "site", tmp_path / "pages"
    for file in (site / "a/old.html", site / "index.html", folder / "CNAME", folder / ".git/HEAD"):
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text("first")
    course_site.check_folder(folder, ROOT)
    course_site.deliver(site, folder)
    (folder / "syllabus.pdf").write_text("first")
    (site / "a/old.html").unlink()
    (site / "index.html").write_text("second")
    course_site.check_folder(folder, ROOT)
    course_site.deliver(site, folder)
    kept = {f.name: f.read_text() for f in folder.rglob("*") if f.is_file() and f.name[0] != "."}
    assert kept == {
        "index.html": "second",
        "CNAME": "first",
        "HEAD": "first",
        "syllabus.pdf": "first",
    }
