"""Delimited text as people save it gives the clean file's data, or a refusal that names the cause."""

import io
import math
import random
import sys

import pytest

from lifepick.basics.errors import InputError
from lifepick.reading import ReadOptions, grid, read_life_data
from lifepick.reading.tables import files

INF = math.inf
CLEAN = "time,status\n12.5,1\n450,0\n1150.25,1\n"
ROWS = [(12.5, 12.5, 1), (450, INF, 1), (1150.25, 1150.25, 1)]


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        path = tmp_path / "data.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_life_data(path, ReadOptions(**options)).data

    return read


def rows(data):
    return list(zip(data.lower.tolist(), data.upper.tolist(), data.count.tolist(), strict=True))


def exact(*times):
    return [(time, time, 1) for time in times]


def table(header, failed, running):
    return f"{header}\n12.5,{failed}\n450,{running}\n1150.25,{failed}\n"


def test_clean_file_needs_no_notes(read):
    data = read(CLEAN)
    assert (rows(data), data.notes) == (ROWS, ())


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")),
        ("Prüfung bei 170 °C\n" + CLEAN).encode("cp1252"),
        ("Испытание подшипников\n" + CLEAN).encode("cp1251"),
        ("軸受の寿命試験\n" + CLEAN).encode("cp932"),
        *(CLEAN.replace("\n", end) for end in ("\r\n", "\r", "\r\r\n", "\n\n", ",,\n,,\n")),
        *(CLEAN.replace(",", mark) for mark in ("\t", ";", "|", "   ", " , ", ",,")),
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", " ").replace(".", ","),
        "sep=;\n" + CLEAN.replace(",", ";"),
        CLEAN + "\x1a",
        "```csv\n" + CLEAN + "```\n",
        "| time | status |\n|---|---|\n| 12.5 | 1 |\n| 450 | 0 |\n| 1150.25 | 1 |\n",
        "Failure times\nTime,10:30\nTemperature,170\n\n" + CLEAN,
        "Life test, batch 7; rig 2\n" + CLEAN,
        "# time status\n1.25e+01 1.000e+00\n4.5e+02 0.000e+00\n1.15025e+03 1.000e+00\n",
        "time,status\n12.5,1\n# rig restarted\n450,0\n1150.25,1\n",
        "time,status\n-,-\n12.5,1\n450,0\n1150.25,1\n",
        "time,status\nh,-\n12.5,1\n450,0\n1150.25,1\n",
        "time,status\n(h),(1/0)\n12.5,1\n450,0\n1150.25,1\n",
        '"time","status"\n"12.5","1"\n"450","0"\n"1,150.25","1"',
        "time;status\n12,5;1\n450;0\n1.150,25;1\n",
        "time;status\n12,5;1\n450;0\n1\u202f150,25;1\n",
        "time,status\n12.5 h,1\n450 h,0\n1150.25 h,1\n",
        "Time (h)  Status\n12.5  F\n450  S\n1150.25  F\n",
        'id,status,notes,time\n#1,1,"cracked,\nbadly",12.5\n#2,0,,450\n#3,1,6" bolt,1150.25\n',
        "n,time,status\n1,12.5,1\n2,450,0\n3,1150.25,1\n",
        "id,time,status\nA,12.5,1\nB,450,0\nC,1150.25,1\nTotal,1612.75,2\n",
        "12.5,1\n450,0\n1150.25,1\n",
        "Bearing data\n12.5\tF\n450\tS\n1150.25\tF\n",
        "12.5\n450+\n1150.25\n",
        "12,5\n450 +\n1150,25\n",
        "hours\n12.5\n>450\n1150.25\n",
        "12.5, 450+, 1150.25",
        "12.5,450+,1150.25\n",
        "Bearing lives\n12,5 450+ 1150,25\n",
        "[12.5; 450+; 1150.25]",
        "lower,upper\n12.5,12.5\n450,\n1150.25,1150.25\n",
        "left,right,status\n12.5,12.5,1\n450,450,0\n1150.25,1150.25,1\n",
        *(table("time,status", *pair.split()) for pair in ("F S", "TRUE false", "T F", "Yes No", "1.0 0.0")),
        table("time,status", "Failed", "Right-censored"),
        table("time,status", "", "+"),
        *(table(header, 1, 0) for header in ("TIME,Event", "Time (h),failed", "cycles_to_failure,F/S")),
        table("Time to failure [h],status (1 = failed)", 1, 0),
        table("time,censored", "no", "yes"),
        table("time,censored", "F", "C"),
        table("time,censored", "F", "T"),
        table("time,suspended", 0, 1),
        table("time,what happened", "failed", "suspended"),
        table("Laufleistung,status", 1, 0),
    ],
)
def test_same_data_saved_another_way(read, content):
    assert rows(read(content)) == ROWS


@pytest.mark.parametrize(
    ("content", "options", "expected", "note"),
    [
        ("time,qty\n5,2\n7,3\n", {}, [(5, 5, 2), (7, 7, 3)], None),
        (
            "lower,upper\n,5\n0,6\n2,3\n4,Inf\n5,NA\n",
            {},
            [(0, 5, 1), (0, 6, 1), (2, 3, 1), (4, INF, 1), (5, INF, 1)],
            None,
        ),
        ("time\n<5\n7\n", {}, [(0, 5, 1), (7, 7, 1)], None),
        ("time,number failed\n5,3\n", {}, [(5, 5, 3)], None),
        ("9 2 8 4 5\n7 3\n", {}, exact(9, 2, 8, 4, 5, 7, 3), "one list"),
        ("5\n", {}, exact(5), None),
        ("time,status,count\n5,1,3\n", {}, [(5, 5, 3)], None),
        ("1.234\n2.345\n", {}, exact(1.234, 2.345), None),
        ("1 2 3 4\n5 6 7 8\n9\n", {}, exact(*range(1, 10)), "one list"),
        ("id,time\nA,5\nB,7\n", {}, exact(5, 7), None),
        ("time\n1,5\n2,25\n", {}, exact(1.5, 2.25), "decimal mark"),
        ("1,5\n2,05\n", {}, exact(1.5, 2.05), "decimal mark"),
        ("1,5\n2,5\n", {"decimal": ","}, exact(1.5, 2.5), None),
        ("time\n1,234\n987\n", {"decimal": "."}, exact(1234, 987), None),
        ("time\n1,234\n987\n", {"decimal": ","}, exact(1.234, 987), None),
        ("time\n1,234\n9.5\n", {}, exact(1234, 9.5), "thousands"),
        ("time\n1 234\n2 500\n", {}, exact(1234, 2500), None),
        ("time;status\n1,234;1\n2,500;1\n", {}, exact(1.234, 2.5), "--decimal"),
        ("5,2\n7,3\n", {"time": "1", "count": "2"}, [(5, 5, 2), (7, 7, 3)], None),
        (
            "a,b,c\n1,5,x\n2,7,y\n",
            {"time": "B", "status": "c", "failed": "x"},
            [(5, 5, 1), (7, INF, 1)],
            None,
        ),
        ("time,status\n5,A\n6,B\n7,-1\n", {"failed": "a,b"}, [*exact(5, 6), (7, INF, 1)], None),
        ("time,status\n5,2\n7,1\n", {"failed": 2}, [(5, 5, 1), (7, INF, 1)], None),
        ("time,status\n5,2\n7,1\n7,1\n", {}, [(5, 5, 1), (7, INF, 1), (7, INF, 1)], "last time"),
        ("time,censored\n5,0\n7,1\n7,1\n", {}, [(5, 5, 1), (7, INF, 1), (7, INF, 1)], "last time"),
        ("time,censored\n5+,0\n7,1\n", {}, [(5, INF, 1), (7, 7, 1)], "same units"),
        ("time,batch\n5,1\n7,0\n", {"status": "none"}, exact(5, 7), None),
        ("Наработка\n5\n".encode("koi8-r"), {"encoding": "koi8-r", "time": "наработка"}, exact(5), None),
        ("1\n2\n3\n4\n5\n15\n", {}, exact(1, 2, 3, 4, 5, 15), "total"),
    ],
)
def test_reading_and_what_is_said_about_it(read, content, options, expected, note):
    data = read(content, **options)
    assert rows(data) == expected
    assert note in " ".join(data.notes) if note else not data.notes


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("Title\n\ntime\n5\n\n0\n", "line 6: the time '0' is not positive"),
        ("time\n-5\n6\n", "line 2: the time '-5'"),
        ("time\nabc\n6\n", "line 2: the time 'abc'"),
        ("12x\n5\n6\n", "line 1: '12x'"),
        ("about 17.88\n5\n6\n", "line 1: 'about 17.88'"),
        ("NA\n5\n6\n", "line 1: 'NA'"),
        ("abc,1\n5,1\n6,0\n", "line 1: the time 'abc'"),
        ("time\n5\n#N/A\n", "line 3"),
        ("time\n5\n1_000\n", "line 3"),
        ("time\n5\n1e999\n", "line 3.*not finite"),
        ("time\n5\n2024-01-02\n", "line 3.*date"),
        ("time\n5 h\n6 days\n", "several units"),
        ("1, 2, x, 4", "line 1, value 3: the time 'x'"),
        ("time,status\n5,1\n,1\n", "line 3: the time is missing"),
        ('time,notes\n5,"a\nb"\n0,c\n', "line 4"),
        ("time,status\n5,1\n6,\n", "line 3: the status is missing"),
        ("time,status\n5,1\n6,maybe\n", "line 3.*'maybe'.*--failed"),
        ("time,status\n5,1\n6,0\n7,2\n", "line 4.*'2'"),
        ("time,status\n5+,1\n", "line 2.*survivor"),
        ("time,status\n5,1\n6,2\n", "--failed 1 or --failed 2"),
        ("time,censored\n5,1\n6,0\n", "--failed 0 or --failed 1"),
        ("time,status (0 = failed)\n5,1\n6,0\n", "--failed 0"),
        ("time,status,censored\n5,1,0\n6,0,1\n", "--status"),
        ("time,notes\n5,cracked\n6,still running\n", "line 3.*--status"),
        ("lower (h),upper (days)\n1,5\n", "different units"),
        ("My data\n120,3\n130,5\n", "no header"),
        ("time\n120,1\n130,2\n", "2 fields"),
        ("hours,cycles\n5,6\n", "--time"),
        ("hours cycles\n5 600\n", "--time"),
        ("x,y\n5,6\n7,8\n", "--time"),
        ("time,lower,upper\n5,4,6\n", "--time.*--lower"),
        ("time\n1,234\n987\n", "line 2.*--decimal"),
        ("time;status\n450;1\n1.150;1\n", "line 3.*--decimal"),
        ("time;status\n1,5;1\n2.5;1\n", "line 3.*decimal mark"),
        ("1,5\n2,5\n", "no header.*--decimal"),
        ("5\t7\n6\t9\n", "no header"),
        ("time,status\n1,5,1\n", "line 2.*3 fields"),
        ("time\n5,1\n6,0\n", "line 2.*2 fields"),
        ("time,status\n5,1\n6\n", "line 3.*too few"),
        ("lower,upper\n5,6\n7\n", "line 3.*too few"),
        ('time,notes\n5,"a\n6,b\n', "line 2.*quotation"),
        ('time,notes\n5,"\n6,"\n7,x\n', "line 2.*quotation"),
        ("id,time\nA,5\nB,7\nMean,6\n", "line 4.*summary"),
        ("id,time\nA,5\nB,7\nTotal,13\n", "line 4.*summary"),
        ("time\n5\n7\nEnd of report\n", "line 4"),
        ("time,status\n5,1\ntime,status\n6,1\n", "line 3"),
        ("5,1\ntime,status\n6,1\n", "line 1.*above the header"),
        ("time,count\n5,0\n", "no units"),
        ("time,count\n5,1.5\n", "line 2: the count '1.5'"),
        ("time,count\n5,2e12\n", "limit"),
        ("lower,upper\n7,5\n", "line 2.*above the upper"),
        ("lower,upper\n-1,5\n", "line 2.*'-1'"),
        ("lower,upper\n0,0\n", "line 2.*'0'"),
        ("lower,upper\n1,2\nNA,\n", "line 3.*open"),
        ("lower,upper,status\n1,5,0\n", "line 2.*contradicts"),
        ("", "empty"),
        (" \n\n", "no data"),
        ("time,status\n", "no rows"),
        ('{"time": [1, 2]}', "JSON"),
        (bytes(range(256)), "not a text file"),
        (b"\xd0\xcf\x11\xe0" + bytes(50), r"\.xls"),
        (b"PK\x03\x04 cut short", "damaged"),
    ],
)
def test_refusal_names_the_cause(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"time": "age"}, "no column 'age'.*'time', 'status'"),
        ({"failed": "F"}, "does not occur"),
        ({"time": "time", "count": "time"}, "two purposes"),
        ({"time": "time", "upper": "time"}, "not both"),
        ({"encoding": "nonsense"}, "--encoding"),
        ({"decimal": ";"}, "--decimal"),
        ({"sheet": "1"}, "--sheet"),
    ],
)
def test_wrong_option(read, options, message):
    with pytest.raises(InputError, match=message):
        read(CLEAN, **options)


def test_missing_file_and_directory(tmp_path):
    with pytest.raises(InputError, match="no file"):
        read_life_data(tmp_path / "absent.csv")
    with pytest.raises(InputError, match="directory"):
        read_life_data(tmp_path)


def test_quoted_text_is_short_and_inert(read):
    with pytest.raises(InputError) as refusal:
        read("time\n5\n\x1b[31m\u202e" + "x" * 5000 + "\n")
    assert str(refusal.value).isprintable()
    assert len(str(refusal.value)) < 200


def test_standard_input_and_its_limit(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(CLEAN.encode("utf-16"))))
    assert rows(read_life_data("-").data) == ROWS
    stream = io.BytesIO(b"1\n" * 100)
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(stream))
    monkeypatch.setattr(files, "MAX_BYTES", 20)
    with pytest.raises(InputError, match="limit"):
        read_life_data("-")
    assert stream.tell() == 21


def test_row_and_column_limits(read):
    with pytest.raises(InputError, match="2,000,000 rows"):
        read("1\n" * (grid.MAX_ROWS + 1_000))
    with pytest.raises(InputError, match="1,000 columns"):
        read("time,status" + ",x" * 1_000 + "\n5,1\n")


def test_line_numbers_hold_across_blocks(read):
    with pytest.raises(InputError, match="line 50002: the time 'x'"):
        read("time,status\n" + "12.5,1\n\n" * 25_000 + "x,1\n")


@pytest.mark.parametrize("seed", range(100))
def test_any_mix_of_habits_reads_back_exactly(read, seed):
    rng = random.Random(seed)
    units = [
        (rng.lognormvariate(0, 8), rng.random() < 0.6, rng.randint(1, 5000))
        for _ in range(rng.randint(1, 30))
    ]
    delimiter = rng.choice(",;\t| ")
    decimal = "." if delimiter == "," else rng.choice(".,")
    codes = rng.choice([("0", "1"), ("S", "F"), ("false", "true"), ("Censored", "Failed")])
    header = [
        rng.choice(names) for names in (["time", "Hours"], ["STATUS", "event"], ["count", "Qty"], ["id"])
    ]
    body = [[repr(t).replace(".", decimal), codes[f], str(n), f"U{n}"] for t, f, n in units]
    order = rng.sample(range(4), 4)
    wrap = rng.choice(["{}", '"{}"', " {} "])
    lines = [delimiter.join(wrap.format(row[i]) for i in order) for row in [header, *body]]
    lines.insert(rng.randrange(len(lines)), "")
    text = rng.choice(["\n", "\r\n", "\r"]).join([rng.choice(["", "Life test é", "# run 4"]), *lines])
    data = read(text.encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"])))
    assert rows(data) == [(t, t if f else INF, n) for t, f, n in units]


def test_damage_gives_data_or_a_refusal(read):
    rng = random.Random(0)
    pieces = [*',;\t "\n+-.#0159<', "time", "upper", "Total", "1e308", "nan", "é", "\x00", "sep=", "{}", "# "]
    for _ in range(500):
        text = list(rng.choice([CLEAN, "lower,upper,count\n1,2,3\n,4,1\n", "1 2 3", ""]))
        for _ in range(rng.randint(1, 5)):
            at = rng.randint(0, len(text))
            text[at : at + rng.randint(0, 3)] = [rng.choice(pieces)]
        try:
            assert read("".join(text)).n >= 1
        except InputError as error:
            assert str(error).isprintable()


@pytest.mark.parametrize("title", ["# Revolutions to failure of 3 bearings.", "Life from start to failure"])
@pytest.mark.parametrize(
    "table", ["time\n5\n7\n9\n", "time status\n5 1\n7 1\n9 1\n", "time,n\n5,1\n7,1\n9,1\n"]
)
def test_a_title_made_of_headings_is_still_a_title(read, title, table):
    assert rows(read(f"{title}\n{table}")) == [(5, 5, 1), (7, 7, 1), (9, 9, 1)]
