import csv
import io
import random
import shutil
import subprocess
from xml.etree import ElementTree

import pytest

from lifepick.basics.csvtext import to_csv
from lifepick.presenting.markup import to_figure_label, to_html, to_latex, to_mail, to_markdown, to_plain

TAGGED = [
    "<script>x</script>",
    "$<script>x</script>$",
    r"$\text{<b>x</b>}$",
    r"$\href{x}{y}$",
    "$a<b>c$ &amp;",
]


@pytest.mark.parametrize("text", TAGGED)
def test_html_holds_only_our_own_tags(text):
    tags = {
        element.tag
        for element in ElementTree.fromstring(f"<p>{to_html(text)}</p>".replace("<wbr>", "")).iter()
    }
    assert tags <= {"p", "span", "i"}
    assert "href=" not in to_html(text)


def test_mathematics_is_rendered():
    assert '<span class="above">1</span><span class="below">2</span>' in to_html(r"half is $\frac{1}{2}$")
    assert "<i>M</i><sub><i>L</i><i>N</i></sub>" in to_html("$AM_{LN}$")  # which needs no mathematics font
    assert to_plain(r"$\tilde\beta$ and $AM_{WE}(\lambda)$") == "β̃ and AM_WE(λ)"
    assert to_latex(r"$\beta^2$ is 5% of a_b") == r"$\beta^{2}$ is 5\% of a\_b"


@pytest.mark.parametrize(
    "text",
    [
        r"\input{x}",
        r"$\input{x}$",
        "$^^5cinput{x}$",
        "$x}$",
        "$a%b$",
        r"$\left( x$",
        "$x^a^b$",
        r"$\frac{a}$",
        r"$\hat$",
        r"$\left x\right)$",
        r"$\left({\right)}$",
    ],
)
def test_latex_that_is_not_plain_mathematics_stays_text(text):
    assert "$" not in to_latex(text).replace(r"\$", "")
    assert r"\input" not in to_latex(text)


def test_letters_that_pdflatex_lacks_become_ascii_or_stand_behind_a_test():
    assert to_latex("Größe Č 20°") == r"Gr\"{o}\ss{}e \v{C} 20\ensuremath{^\circ}"
    assert to_latex("寿") == r"\ifdefined\Umathchar{}寿\else{[U+5BFF]}\fi{}"


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs TeX")
def test_any_text_compiles_in_a_caption_and_a_cell(tmp_path):
    pieces = [
        *"x2''^^__{}{}()[]|~-<",
        r"\frac",
        r"\sqrt",
        r"\hat",
        r"\left(",
        r"\right.",
        r"\int",
        r"\ln",
        r"\,",
    ]
    chance = random.Random(1)
    formulas = (f"${' '.join(chance.choices(pieces, k=chance.randint(1, 6)))}$" for _ in range(600))
    letters = ("".join(map(chr, range(i, i + 16))) for i in (*range(0, 0x480, 16), 0x2010, 0x5BF0, 0x1F600))
    tables = (
        rf"\begin{{table}}\caption{{{tex}}}\begin{{tabular}}{{l}}a\\ {tex}\end{{tabular}}"
        r"\end{table}\clearpage"
        for tex in map(to_latex, (*formulas, *letters))
    )
    document = "\n".join([r"\documentclass{article}\begin{document}", *tables, r"\end{document}"])
    (tmp_path / "all.tex").write_text(document, encoding="utf-8")
    done = subprocess.run(
        ["pdflatex", "-halt-on-error", "-draftmode", "all.tex"], cwd=tmp_path, capture_output=True
    )
    assert done.returncode == 0, done.stdout[-600:]


def test_prices_are_not_mathematics():
    assert to_html("from $5 to $6") == "from $5 to $6"
    assert to_figure_label("from $5 to $6") == r"from \$5 to \$6"


def test_markdown_keeps_text_as_text():
    assert to_markdown("[a](b) | <i>\n# c") == r"\[a\](b) \| &lt;i&gt; \# c"


def test_csv_cells_are_not_formulas_and_numbers_stay_numbers():
    cells = ["=1+1", "@x", "-2+3", "-0.0192", -1e-5, "-inf", 'a,"b"', None, True]
    read = next(csv.reader(io.StringIO(to_csv([cells]))))
    assert read == ["'=1+1", "'@x", "'-2+3", "-0.0192", "-1e-05", "-inf", 'a,"b"', "", "true"]


@pytest.mark.parametrize("convert", [to_markdown, to_mail])
def test_text_opens_no_block_of_markdown(convert):
    texts = ("- a", "+ a", "---", "1. a", "2) a", "    a", " > a", "-0.5", "1.5")
    assert list(map(convert, texts)) == [
        r"\- a",
        r"\+ a",
        r"\---",
        r"1\. a",
        r"2\) a",
        "a",
        "&gt; a",
        "-0.5",
        "1.5",
    ]
