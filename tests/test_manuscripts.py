"""From a PDF to its verdicts, letter and report, on the made-up papers of journal_papers.py."""

import csv
import io
import json
import os
import re
import shutil
import sys
import zlib
from collections import Counter
from contextlib import redirect_stderr, redirect_stdout
from functools import cache

import numpy as np
import pypdfium2 as pdfium
import pytest
from journal import STYLES
from journal_papers import Wrong, made_up
from matplotlib.image import imread
from runs import ROOT, Project

from lifepick.audit.records import ERRATA_COLUMNS, WRONG
from lifepick.basics.errors import InputError
from lifepick.cli import main
from lifepick.manuscripts.pages import apart
from lifepick.manuscripts.pages.crops import crops
from lifepick.manuscripts.pages.page import Box, Spot
from lifepick.pipeline.config import checked_config
from lifepick.pipeline.hashes import STAGES, sources
from lifepick.pipeline.planning import planned

EXAMPLE = ROOT / "examples/manuscript.pdf"
# Fits to the bearings, from scipy.stats. The gamma's AIC should be 230.050.
FITS = """Table 2. Fits

| Model | -log L | AIC | BIC |
|---|---|---|---|
| Weibull | 113.688 | 231.375 | 233.646 |
| Log-normal | 113.125 | 230.250 | 232.521 |
| Gamma | 113.025 | 236.050 | 232.321 |
"""


def run(*arguments):
    with redirect_stdout(io.StringIO()) as out, redirect_stderr(io.StringIO()) as error:
        status = main(["audit", *map(str, arguments)])
    return status, out.getvalue(), error.getvalue()


def raw_pdf(drawing=b"", pages=1, page=b"", trailer=b""):
    """Pages of 200 by 100 points, which all have this drawing."""
    stream, kids = zlib.compress(drawing), b" ".join(b"%d 0 R" % (4 + i) for i in range(pages))
    objects = [
        b"<</Type/Catalog/Pages 2 0 R>>",
        b"<</Type/Pages/Kids[%s]/Count %d>>" % (kids, pages),
        b"<</Length %d/Filter/FlateDecode>>stream\n%s\nendstream" % (len(stream), stream),
        *[b"<</Type/Page/Parent 2 0 R/MediaBox[0 0 200 100]/Contents 3 0 R%s>>" % page] * pages,
    ]
    body = b"".join(b"%d 0 obj\n%s\nendobj\n" % pair for pair in enumerate(objects, 1))
    return b"%PDF-1.4\n" + body + b"trailer<</Root 1 0 R" + trailer + b">>\n%%EOF\n"


@pytest.fixture(scope="module")
def audited(tmp_path_factory):
    """Each style's claims and report."""

    @cache
    def audited(style):
        (file := tmp_path_factory.mktemp(style) / "paper.pdf").write_bytes(made_up(style).pdf)
        status, out, error = run(file, "--json", "--report", file.with_suffix(".html"))
        assert status == 0, error
        return json.loads(out)["claims"], file.with_suffix(".html").read_text(encoding="utf-8")

    return audited


def cells_of(style):
    """Each cell's table, its text as a claim would have it, its page, and the error planted in it."""
    for table in made_up(style).tables.values():
        for row, page in zip(table.rows, table.pages, strict=True):
            for text in row:
                yield (
                    table.number,
                    text.replace("−", "-"),
                    page,
                    text.error if isinstance(text, Wrong) else None,
                )


@pytest.mark.parametrize("style", STYLES)
def test_nothing_right_is_accused(audited, style):
    claims, wrong = audited(style)[0], {text for _, text, _, error in cells_of(style) if error}
    assert len(claims) > 40
    assert {row["printed"] for row in claims if row["verdict"] in WRONG} <= wrong


@pytest.mark.parametrize(
    ("style", "planted"),
    [
        *(("booktabs", error) for error in ("wrong quantile", "mistyped AIC", "no maximum")),
        *(("grid", error) for error in ("wrong quantile", "mistyped AIC", "no maximum")),
        *(("manuscript", error) for error in ("wrong moment", "mistyped AIC", "no maximum")),
    ],
)
def test_a_planted_error_is_found(audited, style, planted):
    accused = {row["printed"] for row in audited(style)[0] if row["verdict"] == "erratum"}
    assert accused & {text for _, text, _, error in cells_of(style) if error == planted}


@pytest.mark.parametrize("style", STYLES)
def test_every_value_is_read_with_its_table_and_page(audited, style):
    read = {
        (int(re.match(r"table(\d+)", row["id"])[1]), row["printed"], row["page"]) for row in audited(style)[0]
    }
    assert read == {cell[:3] for cell in cells_of(style) if re.search(r"\.\d{3}", cell[1])}


def test_the_report_marks_each_cell_of_the_cropped_tables(audited):
    claims, page = audited("booktabs")
    assert page.count('src="data:image/png') == page.count("src=") == 3
    assert Counter(re.findall(r'class="mark (\w+)', page)) == Counter(row["verdict"] for row in claims)
    assert "we read 1.6305. Our value is 1.4823" in page  # the median is sqrt(2 ln 3)
    assert len(page) < 100_000


def test_the_readme_gives_the_answer_for_the_example(tmp_path):
    status, out, _ = run(EXAMPLE, "--letter", tmp_path / "letter.md")
    quoted = re.search(r"(?s)```text\n(.*?)```", (ROOT / "README.md").read_text(encoding="utf-8"))[1]
    assert status == 0
    assert re.match(".*".join(map(re.escape, re.split(r"(?m)^ *…\n", quoted))), out, re.DOTALL)
    letter = (tmp_path / "letter.md").read_text(encoding="utf-8")
    assert all(text in letter for _, text, _, error in cells_of("booktabs") if error)


def test_the_example_is_the_typesetters():
    def text_of(content):
        return [page.get_textpage().get_text_range().split() for page in pdfium.PdfDocument(content)]

    shipped, fresh = EXAMPLE.read_bytes(), made_up("booktabs").pdf
    assert len(shipped) < 100_000
    assert text_of(shipped) == text_of(fresh)  # the bytes may differ under another Matplotlib or fontTools


def test_a_manuscript_is_audited_as_its_draft_is(tmp_path, capsys):
    (file := tmp_path / "fits.md").write_text(FITS)
    assert main(["draft", str(file), "--data", "bearings"]) == 0
    (paper := tmp_path / "no suffix").write_text(capsys.readouterr().out, encoding="utf-8")
    claims = json.loads(run(file, "--data", "bearings", "--json")[1])["claims"]
    assert claims == json.loads(run(paper, "--json")[1])["claims"]
    assert [row["printed"] for row in claims if row["verdict"] in WRONG] == ["236.050"]
    assert "--data is for a manuscript" in run(paper, "--data", "bearings")[2]
    assert "would overwrite" in run(file, "--letter", file)[2]
    assert file.read_text() == FITS


def test_the_answer_opens_with_the_share_and_how_it_was_checked(tmp_path):
    (file := tmp_path / "fits.md").write_text(FITS)
    assert run(file, "--data", "bearings")[1].startswith("Checked 100% of the 9 numbers read: 9 recomputed.")
    first, second, *_ = run(file)[1].splitlines()
    assert "only against the paper's own numbers" in first
    assert "recomputed" not in first
    assert "--data" in second


@pytest.mark.parametrize(
    ("name", "text", "said"),
    [
        ("a.yaml", FITS, "keys with values are needed"),
        ("a.txt", "format: 1\nid: [\n" + FITS, "a.txt: line"),
        ("a", '{"format": 1, "id": "a"}', "there is nothing to check"),
        ("a.txt", "A paper with words, and no table.", "no table of numbers"),
    ],
)
def test_a_broken_paper_file_is_not_taken_for_a_manuscript(tmp_path, name, text, said):
    (tmp_path / name).write_text(text)
    status, _, error = run(tmp_path / name)
    assert status == 2
    assert said in error


LOCKED = b"/ID[(a)(a)]/Encrypt<</Filter/Standard/V 1/R 2/P -4/O(%s)/U(%s)>>" % (b"o" * 32, b"u" * 32)
REFUSED = {
    "scan": raw_pdf(b"200 0 0 100 0 0 cm BI /W 1 /H 1 /BPC 8 /CS /G ID x EI"),
    "password": raw_pdf(trailer=LOCKED),
    "damaged": b"%PDF-1.4\nnothing more\n%%EOF",
    "incomplete": EXAMPLE.read_bytes()[:-6],
    "web page": b"<html>Not found</html>",
    "201 pages": raw_pdf(pages=201),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_pdf_that_cannot_be_read_is_refused_with_the_cause(tmp_path, cause):
    (file := tmp_path / "a.pdf").write_bytes(REFUSED[cause])
    status, out, error = run(file, "--letter", tmp_path / "letter.md")
    assert (status, out, [*tmp_path.iterdir()]) == (2, "", [file])
    assert cause in error.removeprefix(f"lifepick: {file}: ")


@pytest.mark.skipif(sys.platform != "linux", reason="the caps differ")
def test_a_crash_or_an_overrun_in_the_child_is_an_input_error(monkeypatch):
    monkeypatch.setattr(apart, "MAX_SECONDS", 1)
    assert apart.apart(divmod, 7, 2) == (3, 1)
    for call, said in [
        ([os.abort], "damaged"),
        ([bytearray, 2 * 10**9], "memory"),
        ([sum, range(10**12)], "longer"),
    ]:
        with pytest.raises(InputError, match=said):
            apart.apart(*call)


@pytest.mark.parametrize(
    ("turn", "box"), [(0, (20, 50, 60, 60)), (90, (30, 20, 40, 60)), (270, (50, 120, 60, 160))]
)
def test_a_crop_holds_its_box_however_the_page_is_turned_or_cut(turn, box):
    content = raw_pdf(b"30 35 40 10 re f", page=b"/Rotate 90/CropBox[10 5 190 95]")
    ((shown, png),) = crops(content, [Spot(1, turn, Box(*box))])
    picture = imread(io.BytesIO(png))[..., 0]
    ys, xs = np.nonzero(picture < 0.5)
    ink = np.array([xs.min(), ys.min(), xs.max() + 1, ys.max() + 1]) * shown.width / picture.shape[1]
    assert ink + shown[:2] * 2 == pytest.approx(box, abs=1)


def test_each_file_gets_a_name_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("2024 Müller [v2].pdf", "A.pdf", "a.tex", "report.pdf", "mine.pdf"):
        (tmp_path / name).touch()
    plan = planned(checked_config({"manuscripts": ["*.*", {"name": "a_2", "file": "mine.pdf"}]}))
    assert list(plan.manuscripts) == ["paper_2024_Muller_v2", "A", "a_3", "report_2", "a_2"]
    assert not plan.papers
    for entry, said in [("in/*.pdf", "no file matches"), ({"name": "report", "file": "A.pdf"}, "is taken")]:
        with pytest.raises(InputError, match=said):
            planned(checked_config({"manuscripts": [entry]}))


def test_a_changed_file_makes_only_its_own_manuscript_stale(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    config = checked_config(
        {"manuscripts": ["a.pdf", {"file": "b.pdf", "data": "b.csv", "define": "b.yaml"}]}
    )
    before = planned(config).manuscripts
    for file in ("a.pdf", "b.csv", "b.yaml"):
        (tmp_path / file).write_text("new")
        after = planned(config).manuscripts
        assert [name for name in after if after[name] != before[name]] == [file[0]]
        before = after
    reading = [stage for stage in STAGES if any(path.name == "draft.py" for path in sources(stage))]
    assert reading == ["manuscript"]


def test_the_workflow_audits_a_folder_despite_a_bad_file(tmp_path):
    project = Project(tmp_path)
    (inbox := tmp_path / "in box").mkdir()
    (inbox / "1 é.pdf").write_bytes(raw_pdf(b"0 0 50 50 re f"))
    (inbox / "fits.md").write_text(FITS)
    (inbox / "manuscript.md").write_text(FITS)
    shutil.copy(EXAMPLE, inbox / "printed.pdf")
    entry = "{name: two, file: in box/fits.md, data: [examples/bearings.csv]}"
    (tmp_path / "mine.yaml").write_text(f"manuscripts: [in box/*, {entry}]")
    rules = project.run("--configfile", "mine.yaml", cores=1)
    assert rules == {"manuscript.stage", "manuscripts", "errata", "provenance", "report", "all"}
    bad, alone, example, two = csv.DictReader(project.read("results/manuscripts.csv").splitlines())
    assert "scan" in bad["problem"]
    assert (two["numbers"], two["recomputed"], two["findings"], alone["recomputed"]) == ("9", "9", "1", "0")
    assert example["problem"] == ""
    assert "data:image/png" in project.read("results/printed/audit.html")
    errata = list(csv.DictReader(project.read("results/errata.csv").splitlines()))
    assert tuple(errata[0]) == ERRATA_COLUMNS
    counts = Counter(row["paper"] for row in errata)
    assert counts == {"manuscript": 9, "printed": int(example["numbers"]), "two": 9}
    assert "236.050" in project.read("results/two/letter.md")
    assert "id: two" in project.read("results/two/paper.yaml")
    assert "236.050" in project.read("results/manuscript/audit.html")
    assert "../results/two/audit.html" in project.read("report/index.html")
