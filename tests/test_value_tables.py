"""Tables of moments and of simulated estimates: how they are read, recomputed and weighed."""

import math
import re
from dataclasses import replace

import numpy as np
import pytest
import yaml
from auditing import HEAD, audit_of, rows_of, with_claims
from made_up_values import RIGHT, accused, audited, moments, simulation
from made_up_values import audit_of as audit_table
from scipy import stats

from lifepick.basics.errors import InputError
from lifepick.manuscripts.draft import draft
from lifepick.manuscripts.tables.latex import latex_tables
from lifepick.manuscripts.tables.sheet import sheet_of
from lifepick.manuscripts.values import trials
from lifepick.manuscripts.values.estimates import is_simulation
from lifepick.papers.cost import default_replications
from lifepick.papers.loading import paper_from

OWN = {"GE": {"parameters": {"alpha": "positive", "beta": "positive"}, "cdf": "(1 - exp(-alpha * x))**beta"}}


def drafted(tmp_path, text, define=OWN, **options):
    (path := tmp_path / "paper.txt").write_text(text, encoding="utf-8")
    return paper_from(yaml.load(draft(str(path), define=define, **options).text, yaml.BaseLoader), "paper")


def meanings(paper):
    """For each printed number, its value in short and then its α, β and n; or why it has none."""
    found = {}
    for table in paper.tables:
        for place in table.places():
            value = re.sub(r'simulate_mle\(model, n, |model,? ?|["(),]', "", place.value)
            settings = [place.bindings.get(name, "") for name in ("alpha", "beta", "n", "level", "order")]
            said = (
                place.value if value.startswith("unchecked") else " ".join([value, *filter(None, settings)])
            )
            found[table.printed_rows[place.row][place.column]] = said
    return found


def tex(caption, *rows, text=""):
    body = "".join(f"{row} \\\\\n" for row in rows)
    table = rf"\begin{{table}}\caption{{{caption}}}\begin{{tabular}}{{llllllll}}" + f"\n{body}"
    return f"{text}\n\n{table}\\end{{tabular}}\\end{{table}}\n"


def wide(count, heading):
    return rf"\multicolumn{{{count}}}{{c}}{{{heading}}}"


LAYOUTS = {
    "parameters under statistics": (
        tex(
            r"Results ($\beta = 2$)",
            rf"& & {wide(2, 'Bias')} & {wide(2, 'CP90%'.replace('%', chr(92) + '%'))}",
            r"$\alpha$ & $n$ & $\hat\alpha$ & $\hat\beta$ & $\hat\alpha$ & $\hat\beta$",
            "0.5 & 20 & 0.111 & 0.112 & 0.113 & 0.114",
            " & 30 & 0.121 & 0.122 & 0.123 & 0.124",
        ),
        {"0.112": "bias beta 0.5 2 20", "0.123": "coverage alpha 0.9 0.5 2 30"},
    ),
    "statistics only in the caption": (
        tex(
            r"Bias (root mean squared error) for $\alpha = 1$",
            rf"& & {wide(2, 'Estimator of α')} & {wide(2, 'Estimator of β')}",
            "β & n & MLE & LSE & MLE & LSE",
            "2 & 20 & 0.111 (0.112) & 0.113 (0.114) & 0.115 (0.116) & 0.117 (0.118)",
            " & 30 & 0.121 (0.122) & 0.123 (0.124) & 0.125 (0.126) & 0.127 (0.128)",
        ),
        {"0.111": "bias alpha 1 2 20", "0.126": "rmse beta 1 2 30", "0.113": "not LSE"},
    ),
    "parameters by the order of rows": (
        tex(
            "Simulation",
            rf"& {wide(2, '(α, β) = (1.5, 2)')} & {wide(2, '(α, β) = (0.5, 1)')}",
            "n & Mean & MSE & Mean & MSE",
            "20 & 0.111 & 0.112 & 0.113 & 0.114",
            " & 0.121 & 0.122 & 0.123 & 0.124",
            "30 & 0.131 & 0.132 & 0.133 & 0.134",
            " & 0.141 & 0.142 & 0.143 & 0.144",
        ),
        {"0.111": "mean alpha 1.5 2 20", "0.144": "mse beta 0.5 1 30"},
    ),
    "a column of true values": (
        tex(
            "Simulation",
            "n & Parameter & True value & MLE & Abs. bias & MSE & AW",
            "20 & α & 0.5 & 0.111 & 0.112 & 0.113 & 0.114",
            " & β & 2.0 & 0.121 & 0.122 & 0.123 & 0.124",
            "30 & α & 0.5 & 0.131 & 0.132 & 0.133 & 0.134",
            " & β & 2.0 & 0.141 & 0.142 & 0.143 & 0.144",
        ),
        {"0.111": "mean alpha 0.5 2 20", "0.142": "absolute_bias beta 0.5 2 30", "0.124": "length beta 0.95"},
    ),
    "true values as headings": (
        tex(
            "Viés e EQM dos EMV",
            rf"& {wide(2, 'α = 0,5')} & {wide(2, 'β = 2')}",
            "Tamanho da amostra & Viés & EQM & Viés & EQM",
            "20 & 0,111 & 0,112 & 0,113 & 0,114",
            "30 & 0,121 & 0,122 & 0,123 & 0,124",
        ),
        {"0.111": "bias alpha 0.5 2 20", "0.124": "mse beta 0.5 2 30"},
    ),
    "sets that the text describes": (
        tex(
            "Simulation",
            rf"& & {wide(2, 'Set I')} & {wide(2, 'Set II')}",
            "n & Parameters & Biases & RMSEs & Biases & RMSEs",
            "20 & α & 0.111 & 0.112 & 0.113 & 0.114",
            " & β & 0.121 & 0.122 & 0.123 & 0.124",
            text=r"We take Set I: $\alpha = 0.5$, $\beta = 2$ and Set II: $\alpha = 1$, $\beta = 3$.",
        ),
        {"0.111": "bias alpha 0.5 2 20", "0.124": "rmse beta 1 3 20"},
    ),
    "sizes across": (
        tex(
            "Simulation for $(α, β) = (0.5, 2)$",
            "Measure & Parameter & $n = 20$ & $n = 30$",
            "Average bias & α & 0.111 & 0.112",
            " & β & 0.121 & 0.122",
            "MSE & α & 0.131 & 0.132",
            " & β & 0.141 & 0.142",
        ),
        {"0.112": "bias alpha 0.5 2 30", "0.141": "mse beta 0.5 2 20"},
    ),
    "statistics in rows and methods across": (
        tex(
            "Results for α=0.5 and β=2.0",
            "n & Est. & MLE & XYZ",
            "20 & Bias(α) & 0.111 & 0.112",
            " & RMSE(β) & 0.121 & 0.122",
            " & Dmax & 0.131 & 0.132",
        ),
        {"0.121": "rmse beta 0.5 2 20", "0.122": "not XYZ", "0.131": "we do not know"},
    ),
    "estimates with their MSEs below": (
        tex(
            "Average estimates and MSEs (in parentheses)",
            r"$(\alpha, \beta)$ & n & $\hat\alpha$ & $\hat\beta$",
            "(0.5, 2) & 20 & 0.111 & 0.112",
            " & & (0.121) & (0.122)",
            " & 30 & 0.131 & 0.132",
            " & & (0.141) & (0.142)",
        ),
        {"0.112": "mean beta 0.5 2 20", "0.141": "mse alpha 0.5 2 30"},
    ),
    "settings over groups of rows": (
        tex(
            "Simulation",
            r"n & Bias($\hat\alpha$) & MSE($\hat\alpha$) & RB\%($\hat\beta$)",
            wide(4, "α = 0.5, β = 2"),
            "20 & 0.111 & 0.112 & 0.113",
            "30 & 0.121 & 0.122 & 0.123",
            wide(4, "α = 1, β = 3"),
            "20 & 0.131 & 0.132 & 0.133",
            "30 & 0.141 & 0.142 & 0.143",
        ),
        {"0.112": "mse alpha 0.5 2 20", "0.143": "100 * relative_bias beta 1 3 30"},
    ),
    "true values only in the text": (
        tex(
            "Simulation",
            r"n & Bias($\alpha$) & Bias($\beta$)",
            "20 & 0.111 & 0.112",
            "30 & 0.121 & 0.122",
            text=r"Samples of $n = 20, 30$ were drawn with $\alpha = 0.5$ and $\beta = 2$.",
        ),
        {"0.122": "bias beta 0.5 2 30"},
    ),
    "censored samples": (
        tex(
            "Censored samples, α = 1, β = 2",
            "n & Bias(α) & MSE(α)",
            "20 & 0.111 & 0.112",
            "30 & 0.121 & 0.122",
        ),
        {"0.111": "only complete samples"},
    ),
    "a second block of headings, and true values among others in the text": (
        tex(
            "Simulation results",
            *(f"& {wide(2, 'n = 20')} & {wide(2, 'n = 30')}", "Parameter & AE & Bias & AE & Bias"),
            *("α & 3.111 & 0.111 & 3.113 & 0.113", "β & 0.821 & 0.121 & 0.823 & 0.123"),
            *(f"& {wide(2, 'n = 40')} & {wide(2, 'n = 50')}", "Parameter & AE & Bias & AE & Bias"),
            *("α & 3.011 & 0.011 & 3.013 & 0.013", "β & 0.721 & 0.021 & 0.723 & 0.023"),
            text="The plots have α = 1, β = 1 and α = 2, β = 5. Now take α = 3 and β = 0.7.",
        ),
        {"0.111": "bias alpha 3 0.7 20", "0.723": "mean beta 3 0.7 50", "0.011": "bias alpha 3 0.7 40"},
    ),
    "estimators that differ by their accents": (
        tex(
            "Percentage errors for α = 1 and β = 2",
            r"n & \%Bias($\hat\alpha$) & \%Bias($\tilde\alpha$)",
            r"& [\%MSE($\hat\alpha$)] & [\%MSE($\tilde\alpha$)]",
            *("20 & 1.111 & 1.112", "& [1.121] & [1.122]", "30 & 1.131 & 1.132", "& [1.141] & [1.142]"),
        ),
        {
            "1.111": "relative_bias alpha 1 2 20",
            "1.141": "relative_mse alpha 1 2 30",
            "1.112": "only maximum",
        },
    ),
    "cases under bare numerals": (
        tex(
            "Simulation results",
            *(f"& & {wide(2, 'I')} & {wide(2, 'II')}", "Parameter & n & Bias & CP & Bias & CP"),
            *("α & 20 & 0.111 & 0.112 & 0.113 & 0.114", "β & 20 & 0.121 & 0.122 & 0.123 & 0.124"),
            text="The values are I: α = 0.5, β = 1 and II: α = 1.5, β = 2.",
        ),
        {"0.111": "bias alpha 0.5 1 20", "0.124": "coverage beta 0.95 1.5 2 20"},
    ),
    "means and deviations beside the true values": (
        tex(
            "Estimates",
            f"& {wide(2, 'Actual values')} & {wide(2, 'Estimates')} & {wide(2, 'Standard deviations')}",
            r"n & α & β & $\hat\alpha$ & $\hat\beta$ & $\hat\alpha$ & $\hat\beta$",
            *("20 & 0.5 & 1 & 0.111 & 0.112 & 0.113 & 0.114", "30 & 1.5 & 2 & 0.121 & 0.122 & 0.123 & 0.124"),
        ),
        {"0.112": "mean beta 0.5 1 20", "0.123": "sd alpha 1.5 2 30"},
    ),
    "moments in columns": (
        tex(
            "Some measures",
            r"α & β & $\mu'_1$ & $E(X^2)$ & $\sigma^2$ & $Q_3$ & Mode",
            "1 & 2 & 0.111 & 0.112 & 0.113 & 0.114 & 0.115",
            " & 3 & 0.121 & 0.122 & 0.123 & 0.124 & 0.125",
        ),
        {
            "0.111": "moment1 1 2",
            "0.122": "moment2 1 3",
            "0.113": "variance 1 2",
            "0.124": "quantile0.75 1 3",
        },
    ),
    "the slower setting on the right, in the middle of its block": (
        tex(
            "Some measures",
            r"$\alpha\downarrow$ & $\beta\downarrow$ & Mean & Var",
            *("1 & & 0.111 & 0.112", "2 & 0.5 & 0.121 & 0.122", "3 & & 0.131 & 0.132"),
            *("1 & & 0.141 & 0.142", "2 & 4 & 0.151 & 0.152", "3 & & 0.161 & 0.162"),
        ),
        {"0.111": "mean 1 0.5", "0.132": "variance 3 0.5", "0.141": "mean 1 4"},
    ),
    "moments in rows": (
        tex(
            "Some measures of GE(α, β)",
            "Measure & (0.5, 2) & (1, 3)",
            "Mean & 0.111 & 0.112",
            "Median & 0.121 & 0.122",
        ),
        {"0.112": "mean 1 3", "0.121": "quantile0.5 0.5 2"},
    ),
    "quantiles by level": (
        tex(
            "Quantiles for β = 2",
            "u & α = 0.5 & α = 1",
            "0.1 & 0.111 & 0.112",
            "0.9 & 0.121 & 0.122",
        ),
        {"0.112": "quantilelevel 1 2 0.1", "0.121": "quantilelevel 0.5 2 0.9"},
    ),
    "one statistic by two parameters": (
        tex("The variance", r"$\alpha \backslash \beta$ & 2 & 3", "0.5 & 0.111 & 0.112", "1 & 0.121 & 0.122"),
        {"0.112": "variance 0.5 3", "0.121": "variance 1 2"},
    ),
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_each_number_gets_its_statistic_and_its_settings(name, tmp_path):
    text, expected = LAYOUTS[name]
    (table,) = latex_tables(text)
    assert is_simulation(sheet_of(table), table) == bool(re.search(r"\bn\b|Tamanho", text))
    found = meanings(drafted(tmp_path, text))
    assert {key: found.get(key) for key, part in expected.items() if part not in found.get(key, "")} == {}


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("The study has M = 10, 000 replications and 1000 bootstrap samples.", 10_000),
        ("We generated 300 independent samples of sizes 100 and 250.", 300),
        ("The experiments were repeated N=5000 times.", 5000),
        ("Foram geradas 2.000 réplicas de Monte Carlo.", 2000),
        ("We ran $10^5$ replications.", 10_000),
        ("We say nothing.", 100),
    ],
)
def test_the_replications_come_from_the_text(text, count, tmp_path):
    table = tex(
        "Weibull distribution, α = 1, β = 2",
        "n & Bias(α) & MSE(α)",
        "20 & 0.1 & 0.1",
        "30 & 0.1 & 0.1",
        text=text,
    )
    paper = drafted(tmp_path, table, None)
    assert paper.tables[0].replications == count
    assert default_replications(paper) == min(max(2 * count, 1000), 10_000)


def test_simulate_mle_agrees_with_the_exact_law_of_an_exponential_rate():
    n, z = 20, stats.norm.ppf(0.95)
    law = stats.invgamma(n, scale=n * 0.5)  # of the estimate of a rate of 0.5
    exact = {
        "bias": law.mean() - 0.5,
        "relative_bias": law.mean() / 0.5 - 1,
        "mae": law.expect(lambda x: abs(x - 0.5)),
        "sd": law.std(),
        "rmse": math.hypot(law.std(), law.mean() - 0.5),
        "se": law.mean() / math.sqrt(n),
        "length": 2 * z * law.mean() / math.sqrt(n),
        "coverage": law.cdf(0.5 / (1 - z / math.sqrt(n))) - law.cdf(0.5 / (1 + z / math.sqrt(n))),
    }
    call = 'simulate_mle(exponential(2), 20, "{}", lambda d: 1 / d.scale, 0.9)'
    claims = (f"{{id: {name}, printed: 0, value: '{call.format(name)}'}}" for name in exact)
    rows = rows_of(with_claims(*claims, more="replications: 2000\n"))
    for name, value in exact.items():
        assert abs(float(rows[name].computed) - value) < 4 * rows[name].se < 0.5 * value
    assert rows["bias"].se == pytest.approx(law.std() / math.sqrt(2000), rel=0.1)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [('"median", "shape"', "statistic must be one of"), ('"bias", "rate"', "has no parameter rate")],
)
def test_simulate_mle_names_a_wrong_argument(arguments, cause):
    claim = f"{{id: a, printed: 0, value: 'simulate_mle(weibull(2), 20, {arguments})'}}"
    with pytest.raises(InputError, match=cause):
        audit_of(with_claims(claim, more="replications: 100\n"))


@pytest.fixture(scope="module")
def study():
    truths = {(0.8, 2), (2, 0.5), (3, 4)}
    return simulation(
        1, 1000, 1000, family="gamma", columns=("mean", "bias", "rmse"), truths=truths, sizes=(25, 50, 100)
    )


def changed(table, **changes):
    return replace(
        table, **{"values": table.values.copy(), "slips": {}, "decimals": 4, "cuts_off": False} | changes
    )


def test_a_right_simulation_matches_in_the_form_that_its_numbers_bear_out(study):
    audit = audit_table(changed(study))
    assert audit.counts["match"] >= len(audit.claims) - 2
    assert not accused(audit) and not audit.questions
    assert "exp(−beta·x)" in audit.assumed[0] and audit.replications == 2000


def test_one_wrong_value_is_accused_alone(study):
    table = changed(study)
    table.values[5, 2] *= 2
    assert accused(audit_table(table)) == ["table1/alpha_2_beta_0.5_n_100/RMSE_alpha"]


def test_a_row_that_is_off_throughout_is_only_asked_about(study):
    table = changed(study)
    table.values[5, [2, 5]] *= 2
    audit = audit_table(table)
    assert not accused(audit) and [len(question.claims) for question in audit.questions] == [2]


def test_a_column_of_mses_under_rmse_is_one_finding(study):
    table = changed(study)
    table.values[:, [2, 5]] **= 2
    (finding,) = audit_table(table).findings
    assert finding.title == "Table 1: the MSE is printed for the RMSE"
    assert len(finding.claims) >= 15 and all("RMSE" in claim for claim in finding.claims)


def test_a_relative_bias_under_bias_matches_and_is_said_to_be_one():
    """At β = 0.1 it exceeds the RMSE, which a plain bias cannot."""
    truths = [(2, 0.1), *((alpha, beta) for alpha in (1.5, 3) for beta in (2, 3, 4))]
    table = simulation(1, 1000, 1000, family="gamma", columns=("bias", "rmse"), truths=truths, sizes=(20,))
    table.values[:, [0, 2]] /= np.array(table.labels)[:, :2]
    audit = audit_table(changed(table))
    assert not accused(audit) and audit.counts["match"] >= len(audit.claims) - 2
    assert "Table 1: what it calls the bias is the relative bias" in audit.assumed


def test_without_a_family_a_row_is_checked_against_itself(study):
    table = changed(study, caption="Simulation results")
    table.values[4, 1] += 0.01
    result = audited(table.markdown())
    (finding,) = result.audit.findings
    assert not finding.blames and [claim.rpartition("/")[2] for claim in finding.claims] == [
        "Mean_alpha",
        "Bias_alpha",
    ]
    assert [row.recomputed for row in result.audit.claims if row.verdict == "match"] == [False] * 17
    assert [count for need, count in result.draft.needs.items() if "--define" in need] == [54]


def test_estimates_that_were_held_within_bounds_are_not_accused():
    choices = {
        "family": "IW",
        "columns": ("bias", "mse"),
        "sizes": (10, 30, 60, 100),
        "truths": {(1, 4), (2, 1)},
    }
    table = simulation(2, 1000, 1000, estimator=lambda found, x, true: np.minimum(found, 9), **choices)
    audit = audit_table(table)
    assert not accused(audit) and not audit.questions
    assert "how the authors treated" in audit.claims[3].remark and audit.counts["match"] > 24


def test_one_wild_sample_among_the_authors_is_not_accused():
    table = simulation(1020)
    assert table.values[0, 5] > 2  # an RMSE at n = 10, for which most studies get about 1
    assert not accused(audit_table(table))


def test_a_row_under_the_label_of_the_block_above_is_not_accused():
    audit = audit_table(RIGHT["shifted labels"](2074))
    assert audit.questions and not accused(audit)


def test_the_budget_leaves_a_spread_of_settings_unless_long_work_is_allowed(study, tmp_path, monkeypatch):
    monkeypatch.setattr(trials, "SIMULATION_SECONDS", 0.08)
    for allow_long, count in ((False, 4), (True, 9)):
        places = drafted(tmp_path, study.markdown(), None, allow_long=allow_long).tables[0].places()
        kept = {(p.bindings["alpha"], p.bindings["n"]) for p in places if trials.TOO_LONG not in p.value}
        assert len(kept) == count
        assert [len(set(side)) for side in zip(*kept, strict=True)] == [3, 3]


@pytest.mark.parametrize("cuts_off", [False, True])
def test_a_misprinted_moment_is_accused_and_no_other(cuts_off):
    table = changed(moments(0, "Weibull"), cuts_off=cuts_off)
    table.values[7, 0] += 0.003
    audit = audit_table(table)
    assert accused(audit) == [audit.claims[35].id] and not audit.counts["unchecked"]


@pytest.mark.parametrize("kind", ["moments of another family", "moments from a sample"])
def test_a_table_that_is_misread_draws_a_question_and_no_accusation(kind):
    audit = audit_table(RIGHT[kind](3))
    assert audit.questions and not accused(audit)


def test_a_table_without_guessed_is_taken_as_given():
    table = """tables:
- number: 1
  with: {model: 'exponential(b)'}
  rows: [{name: b, values: [1, 2]}]
  columns: [{items: [{id: m, value: mean(model)}, {id: v, unchecked: why, follows: 'printed("*/m")**2'}]}]
  printed: |
    1.0 1.00
    3.0 9.00
"""
    assert [row.verdict for row in audit_of(HEAD + table).claims] == ["match", "match", "erratum", "match"]
    audit = audit_of(HEAD + table + "  guessed: {values: 1}\n")
    assert {row.verdict for row in audit.claims} == {"unchecked"} and len(audit.questions) == 1


def test_settings_that_no_member_has_leave_the_table_unchecked():
    table = tex("Moments", "α & β & Mean & Variance", "-1 & 2 & 0.111 & 0.112", "-2 & 3 & 0.121 & 0.122")
    audit = audited(table, OWN).audit
    assert not audit.faults and all("no family" in row.remark for row in audit.claims)


def test_a_setting_outside_the_range_of_a_parameter_is_no_fault():
    rows = [f"{alpha} & 1 & {1 / abs(alpha):.4f} & {1 / alpha**2:.4f}" for alpha in (3, 7, 9, -3)]
    audit = audited(tex("Moments", "α & β & Mean & Variance", *rows), OWN).audit
    assert not audit.faults
    assert [row.verdict for row in audit.claims] == ["match"] * 6 + ["unchecked"] * 2
