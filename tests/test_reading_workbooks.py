"""Workbooks give what the same table gives as text."""

import datetime
import math
import zipfile

import pytest
from openpyxl import Workbook

from lifepick.basics.errors import InputError
from lifepick.reading import ReadOptions, read_life_data
from lifepick.reading.tables import workbook

TABLE = [["Time", "Failed"], [1.234, True], [450, False]]


def read_file(*arguments):
    return read_life_data(*arguments).data


@pytest.fixture
def save(tmp_path):
    def save(**sheets):
        book = Workbook()
        book.remove(book.active)
        for title, rows in sheets.items():
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
        book.save(tmp_path / "data.xlsx")
        return tmp_path / "data.xlsx"

    return save


def rewrite(path, old, new):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    assert any(old in part for part in parts.values())
    with zipfile.ZipFile(path, "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, part.replace(old, new))
    return path


def test_table_below_a_title_and_beside_a_margin(save):
    data = read_file(save(data=[["Life test"], [], *([None, *row] for row in TABLE)]))
    assert (data.lower.tolist(), data.upper.tolist()) == ([1.234, 450], [1.234, math.inf])


def test_decimal_mark_applies_only_to_text_cells(save):
    assert read_file(save(data=[["time"], [1.234], ["2,5"]])).lower.tolist() == [1.234, 2.5]


def test_empty_last_cell_is_an_open_end(save):
    data = read_file(save(data=[["lower", "upper"], [None, 2], [3]]))
    assert (data.lower.tolist(), data.upper.tolist()) == ([0, 3], [2, math.inf])


def test_one_row_of_times(save):
    assert read_file(save(data=[[5, 1.234, "7+", 9]])).upper.tolist() == [5, 1.234, math.inf, 9]


def test_choice_of_sheet(save):
    assert "'data'" in read_file(save(about=[["Read me"]], empty=[], data=TABLE)).notes[0]
    path = save(old=TABLE, new=[["time"], [7]])
    for sheet in ("NEW", "2"):
        assert read_file(path, ReadOptions(sheet=sheet)).lower.tolist() == [7]
    with pytest.raises(InputError, match=r"'old', 'new'.*--sheet"):
        read_file(path)
    with pytest.raises(InputError, match="no sheet 'other'"):
        read_file(path, ReadOptions(sheet="other"))


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        (0, "row 4: the time '0'"),
        (datetime.date(2024, 1, 2), "row 4.*date"),
        (True, "row 4: the time 'True'"),
    ],
)
def test_bad_cell_is_refused_with_its_row(save, cell, message):
    with pytest.raises(InputError, match=message):
        read_file(save(data=[["time"], [5], [], [cell]]))


def test_formula_needs_its_stored_result(save):
    path = save(data=[["time"], [5], ["=A2*2"]])
    with pytest.raises(InputError, match="A3 is a formula"):
        read_file(path)
    assert read_file(rewrite(path, b"</f><v />", b"</f><v>10</v>")).lower.tolist() == [5, 10]


def test_wrong_stated_range_loses_no_rows(save):
    assert read_file(rewrite(save(data=TABLE), b'ref="A1:B3"', b'ref="A1:A2"')).n == 2


def test_damaged_sheet(save):
    with pytest.raises(InputError, match="damaged"):
        read_file(rewrite(save(data=TABLE), b"</sheetData>", b""))


@pytest.mark.parametrize("limit", ["MAX_WORKBOOK_BYTES", "MAX_WORKBOOK_CELLS"])
def test_limits(save, monkeypatch, limit):
    monkeypatch.setattr(workbook, limit, 4)
    with pytest.raises(InputError, match="save it as CSV"):
        read_file(save(data=TABLE))
