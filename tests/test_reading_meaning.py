"""Every column is accounted for: the right units, or a warning or refusal whose remedy gives them."""

import json
import re
import shlex
from collections import Counter
from pathlib import Path

import made_up_tables as made
import numpy as np
import pytest
from made_up_tables import INF, census

from lifepick.basics.errors import InputError
from lifepick.engine.fitting import fit
from lifepick.families import family_named
from lifepick.presenting.reading import how_read
from lifepick.reading import ReadOptions, read_life_data

EXPECTED = {
    folder / name: expected
    for folder in map(Path(__file__).with_name, ("layouts", "fleets"))
    for name, expected in json.loads((folder / "expected.json").read_text()).items()
}


def keywords(options):
    words = shlex.split(options.replace("--gaps", "--gaps yes"))
    given = {flag[2:].replace("-", "_"): value for flag, value in zip(words[::2], words[1::2], strict=True)}
    return {name: value for name, value in given.items() if name != "require"}


def attempt(path, options=""):
    """The reading, or None, and its warnings or the refusal."""
    try:
        reading = read_life_data(path, ReadOptions(**keywords(options)))
    except InputError as refusal:
        return None, str(refusal)
    return reading, " ".join(reading.warnings)


@pytest.fixture
def save(tmp_path):
    def save(text):
        (tmp_path / "data.csv").write_text(text.replace(" / ", "\n"), encoding="utf-8")
        return tmp_path / "data.csv"

    return save


def found(reading):
    data = reading.data
    return census(data.lower, data.upper, data.count, 0 if data.entry is None else data.entry)


def units(text):
    """From "3*100 200+ 0-50 7<90": three failures, a survivor, an interval, and a unit that entered at 7."""
    total = Counter()
    for count, entry, low, high, plus in re.findall(r"(?:(\d+)\*)?(?:(\d+)<)?([\d.]+)(?:-(\d+))?(\+)?", text):
        total += census([float(low)], INF if plus else float(high or low), int(count or 1), int(entry or 0))
    return total


@pytest.mark.parametrize("path", EXPECTED, ids=lambda path: path.name)
def test_shipped_layout(path):
    expected = EXPECTED[path]
    reading, said = attempt(path, expected.get("run", ""))
    assert expected["alone"] == ("refuses" if reading is None else "warns" if said else "reads")
    assert expected.get("names", "") in (said or how_read(reading.read, reading.unit))
    assert expected.get("must_not_name", "\n") not in said
    if path.name == "runouts_without_status.csv":  # the remedy is to mark them
        assert "write 2000000+" in said
        path = path.read_text().replace("2000000", "2000000+").split()[1:]
    if right := expected.get("weibull"):
        reading, said = attempt(path, expected.get("options", expected.get("run", "")))
        weibull = fit(family_named("weibull"), reading.data)
        assert (reading.data.n, reading.data.failures, said) == (right["n"], right["failures"], "")
        assert weibull.distribution.values == pytest.approx((right["shape"], right["scale"]), rel=1e-5)
        assert weibull.loglik == pytest.approx(right["loglik"], abs=1e-4)


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("time,status / 5,F / 6,left / 0,S", "", "5 0-6"),
        ("time / 5- / [2, 4] / 6+ / 7", "", "0-5 2-4 6+ 7"),
        ("hours,qty / 0-100,3 / 100 to 200,2 / >200,5", "", "3*0-100 2*100-200 5*200+"),
        ("time,censor / 5,L / 6,R / 7,F", "", "0-5 6+ 7"),
        ("x,c,dead / 5,0,1 / 9,0,0", "--time x --status dead", "5 9+"),
        ("Hours\tNumber Failed\tNumber Removed / 5\t2\t1", "", "2*5 5+"),
        ("span,failures,survivors / 0-10,2,8 / 10-20,5,3 / 20-30,1,2", "", "2*0-10 5*10-20 20-30 2*30+"),
        ("time,cumulative failures,removed / 10,2,0 / 20,5,7", "", "2*10 3*20 7*20+"),
        ("hours,failed,censored / 5,1,0 / 6,0,1", "", "5 6+"),
        ("start,end,n / 0,6,5 / 6,Survived,7", "", "5*0-6 7*6+"),
        ("T,E / 5,1 / 6,0", "", "5 6+"),
        ("event time,censor code,number of events / 5,0,2 / 6,1,1 / 7,0,1", "", "2*5 6+ 7"),
        ("xl,xr,c,tl,tr / 4,4,0,1,inf / 3,5,2,-inf,inf / 6,6,-1,2,inf", "", "1<4 3-5 2<2-6"),
        ("x,r,d / 1,5,1 / 4,3,1", "", "1 1+ 4 2*4+"),
        ("s.time1,s.time2,s.status / 1,3,3 / 2,1,1 / 4,1,2 / 5,1,0", "", "1-3 2 0-4 5+"),
        ("start,stop,event / 1,5,1 / 0,7,0", "", "1<5 7+"),
        ("age at entry,age at exit,failed / 1,5,yes / 2,7,no", "", "1<5 2<7+"),
        ("HoursL\tHoursU\tEvent / 1\t1\tLeft / 1\t2\tInterval / 2\t2\tSuspended", "", "0-1 1-2 2+"),
        ("Miles\tMode\t\tEvent / 67\tCrack\t\tFailure / 69\tCensored\tCensored", "", "67 69+"),
        ('"hours" "status" / "1" 5 1 / "2" 7 0 / "3" 9 1', "", "5 7+ 9"),
        ("failure time,suspension time / 5,7 / 6", "", "5 6 7+"),
        ("time,n.risk,n.event,n.censor / 5,9,2,1 / 8,4,1,0", "", "2*5 3*5+ 8 3*8+"),
        ("from,to,failures,withdrawn / 0,10,2,1 / 10,20,3, / 20,30,0,4", "", "2*0-10 10+ 3*10-20 4*30+"),
        ("hours,failures,surviving / 10,2,8 / 20,3,5 / 30,1,4", "", "2*10 3*20 30 4*30+"),
        ("hours,tested,failed / 10,10,2 / 20,8,3 / 30,5,1", "", "2*0-10 3*10-20 20-30 4*30+"),
        ("lot,hours,at risk,failed / A,1,5,2 / B,1,9,1 / A,2,3,1", "--by lot", "3*1 8*1+ 2 2*2+"),
        ("failure number,time / 1,15 / 2,37 / 3,90", "", "15 37 90"),
        ("Years in service,End date / 8,2023-04-10 / 9,2023-05-11", "", "8 9"),
        ("Start time,End time,n / 10:30,15,2 / 11:45,37,1 / 12:00,50,1", "", "2*15 37 50"),
        ("t,e / 5,7.5 / 6,900.1", "--ignore e", "5 6"),
        ("time,failed,units tested / 500,1,3 / 600,0,3 / 700,1,3", "", "500 600+ 700"),
        ("time,suspended,qty / 5,0,4 / 6,1,9", "--count qty", "4*5 9*6+"),
        ("time,censored,n failed / 5,0,4 / 6,1,9", "--failed 0", "4*5 9*6+"),
        ("time,status / 5,1 / 9,0", "--entry 3", "3<5 3<9+"),
        ("time,event / 5,Interval / 7,Left / 9,Right", "--failed interval", "5 0-7 9+"),
        ("a,b / 13/01/2021,02/02/2021 / 01/02/2021,", "--as-of 2021-02-11", "20 10+"),
        ("installed,removed / 01/02/2021,03/02/2021", "--date-order mdy", "59"),
        ("installed,removed / 01/01/2021 06:00,01/01/2021 6:00 PM", "", "0.5"),
        ("installed,failed / 4-Jan-21,4-Jan-21 / 4-Jan-21,9999-12-31", "--as-of 2021-01-09", "0-1 5+"),
        ("start date,end date / 20210104,20210114 / 20210101,", "--as-of 2021-02-01", "10 31+"),
        ("install date,failure date / 44197,44207 / 44197,", "--as-of 2021-02-01", "10 31+"),
        ("built,retired / 1971,2004 / 2001,", "--as-of 2020-06-30 --entry 1990", "19<33 19+"),
        ("rok,failure year / 1971,2004 / 1980,2009", "", "33 29"),
        (
            "built,retired,sold on / 1971,2004, / 2001,,2011 / 2005,,",
            "--as-of 'sold on,2020' --start built",
            "33 10+ 15+",
        ),
        ("built,retired,seen / 1971,2004, / 2001,,2011", "--as-of seen", "33 10+"),
        ("built,retired,why / 1971,2004,failed / 1980,2000,suspended / 2001,,", "--as-of 2020", "33 20+ 19+"),
    ],
)
def test_what_people_have_is_read_without_a_warning(save, text, options, expected):
    reading, said = attempt(save(text), options)
    assert said == ""
    assert found(reading) == units(expected)


@pytest.mark.parametrize(
    ("text", "remedy", "expected"),
    [
        ("time,status,ile / 5,F,2 / 9,S,40", "--count ile", "2*5 40*9+"),
        ("time,flag / 5,1 / 6,0", "--status flag", "5 6+"),
        ("time,count,reszta / 5,2,0 / 9,1,7", "--survivors reszta", "2*5 9 7*9+"),
        ("time,count,N 0 / 5,2,10 / 9,1,7", "--at-risk 'N 0'", "2*5 5+ 9 6*9+"),
        ("time,count,lot / 5,2,10 / 9,1,12", "--inspected lot", "2*0-5 8*5+ 0-9 11*9+"),
        ("time,status,od / 50,F,20 / 90,S,70", "--entry od", "20<50 70<90+"),
        ("time,status,od / 50,F,20 / 90,S,70", "--time time --lower od", "20-50 90+"),
        ("time,do / 50,80 / 90,", "--lower time --upper do", "50-80 90+"),
        ("days,zdjety / 50,2021-03-04 / 90,", "--time days --end zdjety", "50 90+"),
        ("time,censored,n failed / 5,0,2 / 9,1,3", "--count 'n failed' --status censored", "2*5 3*9+"),
        ("time,status / 5,0 / 9,1 / 9,1", "--failed 0", "5 2*9+"),
        ("time,status / 5,0 / 9,1 / 9,1", "--failed 1", "5+ 2*9"),
        ("time,status / 5,-1 / 7,0 / 9,1", "--failed 0 --left -1", "0-5 7 9+"),
        ("lower,upper,event / 5,5,2 / 5,8,3 / 6,6,1 / 9,9,0", "--failed 1,3 --left 2", "0-5 5-8 6 9+"),
        ("lower,upper,event / 2,5,0 / 6,6,1 / 9,,0", "--ignore event", "2-5 6 9+"),
        ("lower,upper,event / 2,5,1 / 6,9,0", "--time upper --lower lower", "2-5 9+"),
        ("lower,upper,event / 2,5,1 / 6,9,0", "--time upper --entry lower", "2<5 6<9+"),
        ("start,end / 20,50 / 60,95", "--lower start --upper end", "20-50 60-95"),
        ("start,end / 20,50 / 60,95", "--start start --end end", "30 35"),
        ("start,end,status / 20,50,F / 60,95,S", "--time end --entry start", "20<50 60<95+"),
        ("start,end,status / 20,50,F / 60,95,S", "--start start --end end", "30 35+"),
        ("start,end,status / 20,50,F / 60,95,S", "--time end --lower start", "20-50 95+"),
        ("start,end / 1900,2000 / 2000,2100", "--lower start --upper end", "1900-2000 2000-2100"),
        ("time,number failed / 5,1 / 6,0", "--status 'number failed'", "5 6+"),
        ("time,failures / 5,3 / 6,8", "--count failures", "3*5 8*6"),
        ("time,failed,survived / 5,3,9 / 6,1,20", "--count failed --survivors survived", "3*5 9*5+ 6 20*6+"),
        ("time,tested,failed / 1,9,1 / 2,6,1 / 3,2,1", "--at-risk tested", "1 2*1+ 2 3*2+ 3 3+"),
        ("time,at risk,failed / 1,3,1 / 2,6,2", "--inspected 'at risk'", "0-1 2*1+ 2*0-2 4*2+"),
        (
            "tydz,failed,censored / 7,3,4 / 14,5,6",
            "--time tydz --count failed --survivors censored",
            "3*7 4*7+ 5*14 6*14+",
        ),
        ("time,status,TruncCode,TruncTime / 5,1,1,0 / 9,0,3,4", "--entry TruncTime", "5 4<9+"),
        ("time,trunc,trunc type / 5,2,Left / 9,4,Left", "--entry trunc", "2<5 4<9"),
        ("time,entry / 5,20 / 9,40", "--ignore entry", "5 9"),
        ("time,notes / 5,cover removed / 9,", "--ignore notes", "5 9"),
        ("time,load / 5,min / 9,max", "--ignore load", "5 9"),
        ("installed,removed / 01/02/2021,03/02/2021", "--date-order dmy", "2"),
    ],
)
def test_a_remedy_that_is_offered_gives_the_right_units(save, text, remedy, expected):
    assert remedy in attempt(save(text))[1]
    reading, said = attempt(save(text), remedy)
    assert said == ""
    assert found(reading) == units(expected)


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("lower,upper,event / 5,5,2 / 5,8,3 / 9,9,0", "--failed 3", "--failed 3 --left 2"),
        ("lower,upper,event / 5,5,Left / 5,8,Interval / 9,9,Right", "--status none", "--status event"),
        ("time,entry,status / 5,3,1 / 9,9,1", "", "line 3.*entry age"),
        ("time,trun,type / 5,80,Right / 9,80,Right", "--entry trun", "right truncation"),
        ("time,a,b / 5,80,Right / 9,80,Right", "", "'b'.*truncation"),
        ("x,c,tr / 5,0,80 / 9,0,inf", "", "right truncation"),
        ("x,c / 5,0 / 9,1", "--status c", "SurPyval.*--failed 1"),
        ("failures,right censored / 5,8 / NA,9 / 7,", "", "no time in line 3"),
        ("time,units,fail / 6,167,5 / 19,162,16", "", "--count fail"),
        ("time,units,fail / 6,167,5 / 19,162,16", "--count fail", "--at-risk units"),
        ("time,Lot ID / 5,1 / 6,1 / 7,1 / 8,1 / 510,2 / 620,2 / 700,2 / 830,2", "", "--by 'Lot ID'"),
        ("built,failed,gone / 1971,2004, / 2001,,2011 / 2005,,", "--as-of 2020", "--as-of gone,2020"),
        ("time,status / 5,Interval", "", "--lower"),
        ("time,cause / 5,0 / 6,1 / 7,1 / 8,2", "", "--status cause"),
        ("time,mode / 5,crack / 6,", "", "--status mode"),
        ("time,x / 5,F / 6,S / 7,Q", "", "--status x"),
        ("time,units at risk / 5,10 / 6,7", "", "--at-risk"),
        ("failure year / 2004 / 2011", "", "calendar years"),
        ("built,retired / 1990,1985", "", "line 2.*before the start"),
        ("built,retired / 1990,2015 / 1991,", "--as-of 2010", "after --as-of"),
        ("installed,removed / 2021-01-04,2021-02-30 / 2021-01-04,2021-02-03", "", "line 2.*not a date"),
        ("installed,removed / 2021-01-04,", "--as-of 01/02/2023", "clear date"),
        ("time / 5", "--as-of 2023-01-01", "--start and --end"),
        ("time,lot / 5,A / 6,", "--by lot", "line 3.*group is missing"),
        ("time,status,gone / 5,1,2", "--status status --survivors gone", "cannot be combined"),
        ("time,inspected,failed / 5,3,4", "", "more units failed"),
    ],
)
def test_doubtful_table_is_not_read_quietly(save, text, options, message):
    assert re.search(message, attempt(save(text), options)[1])


def test_causes_with_blanks_for_survivors(save):
    reading, _ = attempt(save("time,mode / 5,crack / 6, / 7,wear"), "--status mode --failed crack,wear")
    assert found(reading) == units("5 6+ 7")


def test_the_account_names_kinds_columns_and_codes(save):
    path = save("id,hours,state,qty,from age,x / A,5,F,2,0,1 / B,7,Left,3,0,4 / C,9,S,4,1,1")
    read = attempt(path, "--entry 'from age' --ignore x")[0].read
    assert (read.exact, read.left, read.interval, read.right, read.late) == (2, 3, 0, 4, 4)
    assert list(read.columns.values()) == ["unused", "time", "status", "count", "entry", "ignored"]
    assert read.codes == {"F": "exact", "Left": "left", "S": "right"}
    assert all(part in how_read(read) for part in ("9 units", "time 'hours'", "'F' as failed"))


def test_groups_come_in_natural_order():
    table = {"time": [1, 2, 3, 4], "volts": [120.0, 60.0, 120.0, 60.0], "rig": ["B10", "B9", "B9", "B9"]}
    groups = read_life_data(table, ReadOptions(by="volts,rig")).groups
    assert [(name, data.lower.tolist()) for name, data in groups.items()] == [
        ("60, B9", [2, 4]),
        ("120, B9", [3]),
        ("120, B10", [1]),
    ]
    listed = read_life_data([5, 6, 7], entry=[0, 1, 2], by=["a", "b", "a"])
    assert listed.groups["a"].entry.tolist() == [0, 2]


@pytest.mark.parametrize("layout", made.LAYOUTS)
def test_under_its_usual_headings_a_layout_is_read_rightly(save, layout):
    for seed in range(6):
        rng = np.random.default_rng([1, seed])
        table, truth = layout(rng)
        reading, said = attempt(save(made.as_text(table)), "--as-of 2023-01-01" * (layout is made.dates))
        if said:  # codes that mean nothing until they are explained, or an honest doubt
            assert re.search("--failed|--date-order|--at-risk", said)
        else:
            assert found(reading) == truth


@pytest.mark.parametrize("layout", made.LAYOUTS)
def test_under_unseen_headings_there_is_no_quiet_wrong_answer(save, layout, seeds=range(25)):
    for seed in seeds:
        rng = np.random.default_rng([2, seed])
        table, truth = layout(rng)
        share, names = rng.choice([0.3, 0.6, 1]), list(table)
        if rng.random() < 0.3:
            names.append("other")
            table["other"] = made.harmless_column(rng, len(table[names[0]]))
        table = {
            made.unseen_heading(rng) if rng.random() < share else name: table[name]
            for name in rng.permutation(names)
        }
        reading, said = attempt(save(made.as_text(table)), "--as-of 2023-01-01" * (layout is made.dates))
        assert said or found(reading) == truth, made.as_text(table)


def test_serial_numbers_and_free_text_draw_no_warning(save, seeds=range(100)):
    for seed in seeds:
        rng = np.random.default_rng([3, seed])
        life = np.round(rng.weibull(2, n := rng.integers(8, 80)) * 10 ** rng.uniform(2, 4), 1) + 1
        table = {"time": life, made.unseen_heading(rng): made.harmless_column(rng, n)}
        if seed % 2:
            table["status"] = rng.permutation(np.arange(n) % 3 > 0) * 1
        assert attempt(save(made.as_text(table)))[1] == "", made.as_text(table)


@pytest.mark.parametrize("inspected", [False, True])
def test_a_grouping_draws_a_warning_only_if_lives_differ(inspected):
    def warned(rng, ratio):
        life = np.exp(rng.logistic(0, 0.4, 45)) * np.repeat([1, 1, ratio], 15)
        lower, upper = (np.floor(life * 2) / 2, np.ceil(life * 2) / 2) if inspected else (life, life)
        table = {
            "lower": np.minimum(lower, 3),
            "upper": np.where(life < 3, upper, INF),
            "rig": np.repeat([*"ABC"], 15),
        }
        return "--by rig" in "".join(read_life_data(table).warnings)

    rng = np.random.default_rng(4)
    assert sum(warned(rng, 1) for _ in range(30)) <= 1
    assert sum(warned(rng, 5) for _ in range(10)) == 10


def test_damage_and_stray_options_give_units_or_a_refusal(save, seeds=range(150)):
    stray = [
        "",
        "0",
        "-1",
        "1e308",
        "inf",
        "x",
        "5+",
        "<5",
        "2-3",
        "2021-01-01",
        "1999",
        "left",
        "9999",
        "0.5",
    ]
    flags = "time status count lower upper entry start end by ignore survivors at-risk inspected as-of failed"
    for seed in seeds:
        rng = np.random.default_rng([5, seed])
        table = made.LAYOUTS[seed % len(made.LAYOUTS)](rng)[0]
        size = rng.choice([1, 2, 3, 9])
        table = {name: list(values[:size]) for name, values in table.items()}
        rows = len(next(iter(table.values())))
        table["extra"] = list(rng.choice(rng.choice(stray, 3), rows))
        for name in rng.choice(list(table), rng.integers(3)):
            table[name][rng.integers(rows)] = rng.choice(stray)
        options = [
            f"--{flag} {rng.integers(1, len(table) + 1)}"
            for flag in rng.choice(flags.split(), rng.integers(3))
        ]
        reading, said = attempt(save(made.as_text(table)), " ".join(options))
        assert said.isprintable()
        assert reading.data.n >= 1 if reading else said
