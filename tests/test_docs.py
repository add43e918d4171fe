"""The manual's examples run, its links lead somewhere, and its generated tables are current."""

import doctest
import re
import runpy
import shlex
import shutil
from itertools import pairwise

import pytest

from tests.reference import ROOT, as_printed
from xl.cli import main
from xl.template.engine import Engine
from xl.write.sheet import Book, Formula

PAGES = {path.name: path for path in (ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")))}


def blocks(page):
    """The language and text of each fenced block."""
    return re.findall(r"^```(\w*)\n(.*?)^```", PAGES[page].read_text("utf-8"), re.M | re.S)


def commands(text):
    return [line for line in text.replace("\\\n", "").splitlines() if line.startswith("qrla ")]


@pytest.mark.parametrize(
    "page", [p for p in PAGES if any(k == "sh" and commands(t) for k, t in blocks(p))]
)
def test_commands_run_and_print_what_is_shown(page, tmp_path, monkeypatch, capsys):
    shutil.copytree(ROOT / "templates", tmp_path / "templates")
    monkeypatch.chdir(tmp_path)
    printed = ""
    for kind, text in blocks(page):
        if kind == "sh":
            for command in commands(text):
                assert main(shlex.split(command, comments=True)[1:]) == 0, command
            printed = "".join(capsys.readouterr())
        elif kind == "output":
            assert [line for line in text.splitlines() if line not in printed] == [], printed
            shown, lines = text.splitlines()[-1], printed.splitlines()
            after = next(b for a, b in pairwise([*lines, ""]) if shown in a)
            assert not after[:1].islower(), f"it stops in mid-sentence, before: {after}"


@pytest.mark.parametrize(
    "line",
    [line for p in PAGES for k, text in blocks(p) if k == "excel" for line in text.splitlines()],
)
def test_formulas_give_what_is_shown(line):
    formula, shown = (part.strip() for part in line.split("→"))
    book = Book(["Sheet"], {})
    book.pages["Sheet"].put("A1", Formula(formula[1:]))
    value = Engine(book.close()).value("Sheet", 0, 0)
    assert (as_printed(value, shown) if isinstance(value, int | float) else str(value)) == shown


@pytest.mark.parametrize(
    "text", [text for page in PAGES for kind, text in blocks(page) if kind == "pycon"]
)
def test_python_examples(text):
    result = doctest.DocTestRunner().run(
        doctest.DocTestParser().get_doctest(text, {}, "docs", None, 0)
    )
    assert result.attempted and not result.failed


@pytest.mark.parametrize("page", PAGES.values(), ids=PAGES)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(
        r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")
    ):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text("utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


def test_the_reference_is_current():
    page = PAGES["reference.md"].read_text("utf-8")
    refreshed = runpy.run_path(str(ROOT / "docs/make_reference.py"))["refreshed"]
    assert refreshed(page) == page, "run: python docs/make_reference.py"
