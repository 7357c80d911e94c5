"""Formulas, dark pictures and numbering, as far as they need no browser."""

import re

import nbformat
import numpy as np
import pytest
from bs4 import BeautifulSoup
from matplotlib.colors import to_rgb
from nbformat.v4 import new_markdown_cell, new_notebook

from leslie_lib.plot import COLORS
from leslie_lib.plot.twins import darken
from leslie_lib.publish import mathjax
from leslie_lib.publish.contents import parts
from leslie_lib.publish.takehome.blocks import Block
from leslie_lib.publish.takehome.markdown import Translator
from leslie_lib.publish.takehome.names import numbered_names
from leslie_lib.publish.tex import DEFINITIONS
from tests.installation import ROOT
from tests.pages import CHAPTERS, PAGES, cells, html_name, parsed
from tools.refresh import normalised

INLINE = r'<span class="math notranslate nohighlight">\({}\)</span>'


def soup(path):
    return BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")


def test_a_formula_is_typeset_with_mathml_its_colours_and_its_comma():
    source = INLINE.format(r"\birth{F_i}&lt;\surv{P}") + ", and"
    page = mathjax.typeset(source)
    formula = BeautifulSoup(page, "html.parser").span
    assert formula.math.get_text() == "Fi<P"
    assert formula.contents[-1] == ","
    colours = {part.get_text(): part["mathcolor"] for part in formula.select("[mathcolor]")}
    assert colours == {"Fi": COLORS["fecundity"], "P": COLORS["survival"]}
    assert mathjax.typeset(page) == page


def test_an_unknown_macro_is_an_error():
    assert "Undefined control sequence" in mathjax.formula(r"\brith{F}")


def test_the_style_sheet_and_the_fonts_are_those_of_the_formulas():
    page = mathjax.formula(r"\mathbf w")
    sheet = mathjax.style_sheet() + mathjax.glyph_rules(page)
    assert 'content: "w"' in sheet
    assert 'content: "q"' not in sheet
    assert mathjax.fonts(page)["MJXTEX-B"] == "MathJax_Main-Bold.woff"
    assert "MJXTEX-I" not in mathjax.fonts(page)


def test_a_take_home_notebook_needs_no_macros():
    text = Translator({}, {}, None).block(Block("text", r"$\birth{F_{i}}\surv {0.4}$"))
    assert text == r"${\color{#D55E00}F_{i}}{\color{#009E73}0.4}$"


def test_a_stored_chapter_defines_the_macros_once_before_their_first_use():
    cells = [new_markdown_cell(text) for text in ("# Title", r"$\surv{P}$", r"$\birth{F}$")]
    once = normalised(new_notebook(cells=cells))
    assert normalised(nbformat.reads(once, as_version=4)) == once
    _, key, *rest = nbformat.reads(once, as_version=4).cells
    assert (key.metadata.tags, len(rest)) == (["remove-cell"], 2)
    assert DEFINITIONS in key.source
    # In Jupyter nothing writes the macros out: \birth F shows that the definition is at work.
    assert 'mathcolor="#d55e00"' in mathjax.formula(rf"{DEFINITIONS}\birth F").lower()


def test_dark_pictures_exchange_white_and_black_and_keep_the_palette():
    greys = np.linspace(0, 1, 11)[:, None] * np.ones(3)
    assert darken(greys) == pytest.approx(1 - greys, abs=0.01)
    inks = np.array([to_rgb(code) for name, code in COLORS.items() if name != "guide"])
    for amount in 0.2, 0.6, 1:
        assert darken(1 - amount * (1 - inks)) == pytest.approx(amount * inks)


def test_chapters_are_numbered_on_across_the_parts(site):
    listed = [page for part in parts(ROOT) if part.numeral for page in part.pages]
    assert listed == [f"chapters/{chapter.stem}" for chapter in CHAPTERS]
    for chapter in CHAPTERS:
        page = (site / html_name(chapter)).read_text(encoding="utf-8")
        assert f"<b>Chapter {int(chapter.name[:2])}</b>" in page


def test_the_appendix_is_lettered_alike_on_the_site_and_in_notebooks(site):
    source = ROOT / "chapters" / "perron-frobenius.ipynb"
    names = numbered_names({source.name: nbformat.read(source, as_version=4)})
    page = soup(site / html_name(source))
    shown = {
        box["id"]: box.span.get_text().strip() for box in page.select("div.theorem, div.lemma")
    }
    assert "Theorem A.1" in shown.values()
    assert shown == {label: names[label] for label in shown}
    assert all(re.match(r"\(A\.\d+\)", number.get_text()) for number in page.select(".eqno"))


def test_the_landing_page_shows_every_chapter(site):
    rows = soup(site / "index.html").select(".leslie-chapters li")
    assert [row.a["href"] for row in rows] == [html_name(chapter) for chapter in CHAPTERS]
    prose = "".join(cell.source for cell in cells(PAGES[0], "markdown"))
    for row, chapter in zip(rows, CHAPTERS, strict=True):
        page = parsed(site / html_name(chapter))
        assert row.a.get_text() == f"{int(chapter.name[:2])} {page.article.h1.get_text()[:-1]}"
        assert f"\n{int(chapter.name[:2])}. {row.select('p')[1].get_text()}\n" in prose
        assert page.select_one(f"figure > img[src='../{row.img['src']}']")
