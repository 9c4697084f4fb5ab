import csv
import io
from xml.etree import ElementTree

import pytest

from lifepick.basics.csvtext import to_csv
from lifepick.presenting.markup import to_figure_label, to_html, to_latex, to_markdown, to_plain

TAGGED = [
    "<script>x</script>",
    "$<script>x</script>$",
    r"$\text{<b>x</b>}$",
    r"$\href{x}{y}$",
    "$a<b>c$ &amp;",
]


@pytest.mark.parametrize("text", TAGGED)
def test_html_holds_only_mathml(text):
    tags = {element.tag for element in ElementTree.fromstring(f"<p>{to_html(text)}</p>").iter()}
    assert tags <= {"p", "math", "mrow", "mi", "mo"}
    assert "href=" not in to_html(text)


def test_mathematics_is_rendered():
    assert "<mfrac>" in to_html(r"half is $\frac{1}{2}$")
    assert to_plain(r"$\tilde\beta$ and $AM_{WE}(\lambda)$") == "β̃ and AM_WE(λ)"
    assert to_latex(r"$\beta^2$ is 5% of a_b") == r"$\beta^2$ is 5\% of a\_b"


@pytest.mark.parametrize(
    "text", [r"\input{x}", r"$\input{x}$", "$^^5cinput{x}$", "$x}$", "$a%b$", r"$\left( x$"]
)
def test_latex_that_is_not_plain_mathematics_stays_text(text):
    assert "$" not in to_latex(text).replace(r"\$", "")
    assert r"\input" not in to_latex(text)


def test_prices_are_not_mathematics():
    assert to_html("from $5 to $6") == "from $5 to $6"
    assert to_figure_label("from $5 to $6") == r"from \$5 to \$6"


def test_markdown_keeps_text_as_text():
    assert to_markdown("[a](b) | <i>\n# c") == r"\[a\](b) \| &lt;i&gt; \# c"


def test_csv_cells_are_not_formulas_and_numbers_stay_numbers():
    cells = ["=1+1", "@x", "-2+3", "-0.0192", -1e-5, "-inf", 'a,"b"', None, True]
    read = next(csv.reader(io.StringIO(to_csv([cells]))))
    assert read == ["'=1+1", "'@x", "'-2+3", "-0.0192", "-1e-05", "-inf", 'a,"b"', "", "true"]
