import itertools
import math

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

from lifepick.basics.errors import InputError
from lifepick.data.samples import Sample
from lifepick.engine.fitting import fit_batch
from lifepick.engine.simulation import Cell, blocks, simulate, stream
from lifepick.engine.stopping import failures_observed
from lifepick.families import FAMILIES
from lifepick.families.distribution import Distribution


def cell(true, rival, n, observed=1.0, shape=None):
    return Cell.ratio(
        Distribution.standard(FAMILIES[true], shape), FAMILIES[true], FAMILIES[rival], n, observed
    )


def values(of, replications, seed=1):
    return np.concatenate(list(blocks(of, seed, replications)))


@pytest.mark.parametrize("cuts", [(1000, 2000), (1, 999, 1001), (0, 0, 1700, 1700), (3499, 3500, 9000)])
def test_any_split_into_shards_gives_the_same_tally(cuts):
    of = cell("weibull", "lognormal", 100)
    whole = simulate(of, 4, 3500)
    first, *rest = (simulate(of, 4, 3500, range(*ends)) for ends in itertools.pairwise((0, *cuts, 10_000)))
    merged = sum(rest, first)
    assert merged.size == whole.size == 3500
    assert np.array_equal(merged.bins, whole.bins) and np.array_equal(merged.counts, whole.counts)


def test_a_stream_depends_on_seed_cell_and_block_alone():
    of = cell("gamma", "weibull", np.int64(10), 0.8, 2)
    before = values(of, 50)
    values(cell("weibull", "gamma", 10), 50)
    assert np.array_equal(values(Cell.from_key(of.key), 50), before)
    firsts = {stream(*key).random() for key in itertools.product((0, 1, 2**64), ("a", "b"), (0, 1))}
    assert len(firsts) == 12
    assert len(set(values(cell("weibull", "lognormal", 100), 3000))) == 3000


def test_a_shape_is_dropped_only_where_it_cannot_matter():
    assert cell("weibull", "lognormal", 10, shape=3).key == cell("weibull", "lognormal", 10).key
    assert cell("weibull", "gamma", 10, shape=3).key != cell("weibull", "gamma", 10).key


@pytest.mark.parametrize(
    ("true", "rival"), [("weibull", "lognormal"), ("genexp", "loglogistic"), ("lfr", "gamma")]
)
def test_type2_draws_are_like_sorted_and_cut_samples(true, rival):
    of = cell(true, rival, 20, 0.4, 2)
    x = of.true.to_scipy().rvs((20, 4000), random_state=np.random.default_rng(1))
    sample = Sample.type2(np.log(np.sort(x, axis=0)[:8]), 20)
    first, second = (fit_batch(family, sample).loglik for family in of.pair)
    assert stats.ks_2samp(values(of, 4000), first - second).pvalue > 1e-3


@pytest.mark.parametrize("threshold", [-0.5, 0.0, 1.0])
def test_pcs_against_an_exact_case(threshold):
    # For two exponentials U = x1 / (x1 + x2) is uniform, and T against the Rayleigh depends on U alone.
    def t(u):
        return math.log((u * u + (1 - u) ** 2) ** 2 / (4 * u * (1 - u)))

    exact = 2 * optimize.brentq(lambda u: t(u) - threshold, 1e-9, 0.5)
    tally = simulate(cell("exponential", "rayleigh", 2), 1, 200_000)
    assert tally.above(threshold) == approx(exact, abs=4 * tally.standard_error(exact))


def test_statistic_and_pcs_against_a_plain_scipy_loop():
    x = stats.gamma.rvs(2, size=(15, 3000), random_state=np.random.default_rng(2))

    def loglik(twin, column):
        return twin.logpdf(column, *twin.fit(column, floc=0)).sum()

    t = np.array([loglik(stats.gamma, column) - loglik(stats.lognorm, column) for column in x.T])
    of = cell("gamma", "lognormal", 15, shape=2)
    first, second = (fit_batch(family, Sample.type2(np.log(x), 15)).loglik for family in of.pair)
    assert first - second == approx(t, abs=1e-8)
    assert simulate(of, 1, 50_000).above() == approx(np.mean(t > 0), abs=4 * 0.5 / math.sqrt(3000))


def test_failed_fits_are_counted():
    # Two close times need a genexp shape beyond floating point.
    of, done = cell("weibull", "genexp", 2, shape=20), []
    tally = simulate(of, 1, 300, progress=done.append)
    assert 0 < tally.failed == np.isnan(values(of, 300)).sum() == 300 - tally.size
    assert sum(done) == 300


def test_nested_families():
    assert values(cell("exponential", "genexp", 200), 3000).max() <= 0
    # The maximum of lfr is the Rayleigh's when mean(1/x) mean(x²) <= 2 mean(x).
    x = np.random.default_rng(1).rayleigh(size=(10, 100_000))
    on_edge = np.mean((1 / x).mean(axis=0) * (x * x).mean(axis=0) <= 2 * x.mean(axis=0))
    tally = simulate(cell("rayleigh", "lfr", 10), 1, 50_000)
    assert (tally.above(), tally.ties / tally.size) == (0, approx(on_edge, abs=0.008))


def test_correlation_cells_against_sorted_draws():
    scores = np.arange(1.0, 7)
    x = np.sort(np.random.default_rng(1).rayleigh(size=(4000, 6)))
    plain = 1 - x @ scores / np.linalg.norm(x, axis=1) / np.linalg.norm(scores)
    of = Cell.correlation(Distribution.standard(FAMILIES["rayleigh"]), scores)
    assert stats.ks_2samp(values(of, 4000), plain).pvalue > 1e-3


def test_failures_observed():
    assert all(failures_observed(100, r / 100) == r for r in range(2, 101))
    assert failures_observed(25, 0.3) == 7
    with pytest.raises(InputError, match="fewer than 2 failures"):
        failures_observed(10, 0.19)
