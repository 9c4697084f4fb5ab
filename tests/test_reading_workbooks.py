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


def merged(tmp_path, rows, *ranges):
    book = Workbook()
    for row in rows:
        book.active.append(row)
    for cells in ranges:
        book.active.merge_cells(cells)
    book.save(tmp_path / "merged.xlsx")
    return tmp_path / "merged.xlsx"


def test_a_merged_cell_stands_in_each_that_it_covers(tmp_path):
    rows = [["Life test"], ["lower", "upper", "rig"], [2, 10, "A"], [4], [7, None, "B"], [], [20]]
    path = merged(tmp_path, rows, "A1:C1", "B3:B4", "C3:C4", "A5:B6", "C5:C7")
    groups = read_life_data(path, ReadOptions(by="rig")).groups
    assert [data.upper.tolist() for data in groups.values()] == [[10, 10], [7, math.inf]]


def test_a_count_merged_over_rows_is_refused(tmp_path):
    with pytest.raises(InputError, match="'count' has a count merged"):
        read_file(merged(tmp_path, [["time", "count"], [5, 4], [6]], "B2:B3"))


def test_dates_stored_as_dates(save):
    day = datetime.datetime
    path = save(data=[["In service", "Failed"], [day(2021, 1, 2), day(2021, 2, 1)], [day(2021, 3, 1)]])
    data = read_file(path, ReadOptions(as_of=datetime.date(2021, 3, 11)))
    assert (data.lower.tolist(), data.upper.tolist()) == ([30, 10], [30, math.inf])


def test_a_shared_string_counts_each_time_that_it_is_shown(save, monkeypatch):
    monkeypatch.setattr(workbook, "MAX_WORKBOOK_TEXT", 10_000)
    with pytest.raises(InputError, match="10,000 characters"):
        read_file(save(data=[["time", "note"], *([row + 1, "x" * 1_000] for row in range(11))]))
