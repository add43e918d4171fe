"""The forecast finds the pattern that the sales were made from, and none in noise."""

import numpy as np
import pytest
from pytest import approx

from qrla.demand.forecast import cover
from qrla.demand.forecast.forecast import forecast
from qrla.demand.forecast.life import _beta_tail
from qrla.demand.forecast.methods import Smoothing, Trend
from qrla.demand.sales import Sales
from qrla.demand.stockouts import hidden_spread, restored

MONTH = 365 / 12
DECEMBER = np.array([100.0] * 11 + [300])
JUNE = np.roll(DECEMBER, 6)


@pytest.fixture
def rng():
    return np.random.default_rng(12)


def ahead(units, days, count=1, categories=None):
    return forecast(Sales(units, days), categories).ahead(count).T


def last_line(method, units):
    for sold in units:
        line = method.learn(np.array([sold]), np.ones(1), np.zeros(1))
    return line


def test_smoothing_is_the_mean_with_fading_weights(rng):
    units = rng.gamma(2, 5, 30)
    expected = np.average(units, weights=0.8 ** np.arange(30)[::-1])
    assert last_line(Smoothing(0.8, 1), units).level == approx([expected])


def test_a_clear_trend_is_the_weighted_least_squares_line(rng):
    units = 5.0 * np.arange(40) + rng.normal(50, 1, 40)
    slope, start = np.polyfit(np.arange(40), units, 1, w=0.95 ** (np.arange(40)[::-1] / 2))
    line = last_line(Trend(0.95, 1), units)
    assert [*line.level, *line.slope] == approx([start + 40 * slope, slope], rel=1e-3)


def test_the_chance_of_a_silence_is_the_product_over_its_periods():
    exact = np.prod([(3 + k) / (23 + k) for k in range(5)])
    assert _beta_tail(*np.array([20.0, 3.0, 5.0])) == approx(exact, rel=0.03)


def test_constant_sales_go_on_without_error():
    found = forecast(Sales([[100 / 3] * 70], 7))
    assert found.ahead(60) == approx(100 / 3)
    assert cover.past(found, np.array([3.0])).sigma[-1] == approx(0, abs=1e-9)


def test_a_line_goes_on_and_slowly_levels_off():
    (units,) = ahead([10 + 2 * np.arange(104)], 7, 53)
    assert units[:3] == approx([218, 220, 222], abs=0.1)
    assert units[52] - units[51] == approx(1, abs=0.05)


def test_one_item_shows_its_season_and_its_growth(rng):
    true = np.tile(DECEMBER, 4) * (1 + np.arange(48) / 36)
    each = [ahead([rng.poisson(true[:36])], MONTH, 12)[0] for _ in range(15)]
    assert np.mean(each, axis=0) == approx(true[36:], rel=0.1)


def test_a_weekly_peak_comes_in_its_own_weeks(rng):
    true = np.where(np.arange(160) % 52 >= 48, 400, 100)
    assert ahead([rng.poisson(true[:148])], 7, 12)[0] == approx(true[148:], rel=0.15)


def test_a_list_shows_most_of_a_season_that_has_passed_only_once(rng):
    units = ahead(rng.poisson(np.tile(DECEMBER, (30, 2))[:, :23]), MONTH, 2).mean(axis=0)
    assert 240 < units[0] < 300
    assert units[1] == approx(100, rel=0.1)


def test_growth_of_the_whole_list_is_not_taken_for_a_season(rng):
    true = 50 * (1 + np.arange(62) / 52)
    units = ahead(rng.poisson(true[:56], (100, 56)), 7, 6).mean(axis=0)
    assert units == approx(true[56:], rel=0.1)


def test_a_new_item_takes_the_season_of_its_category(rng):
    units = rng.poisson(np.tile([DECEMBER] * 10 + [JUNE] * 10, 3)).astype(float)
    units[[0, 10], :31] = np.nan
    found = ahead(units, MONTH, 12, ["Gifts"] * 10 + ["Garden"] * 9 + ["garden "])
    assert found[[0, 10]] == approx(np.array([DECEMBER, JUNE]), rel=0.15)


def test_a_flat_item_does_not_take_the_season_of_its_list(rng):
    units = rng.poisson(np.tile([DECEMBER] * 20 + [[100] * 12], 3))
    assert ahead(units, MONTH, 12)[-1] == approx(100, rel=0.15)


def test_weekdays_show_in_daily_sales(rng):
    week = np.array([50, 50, 50, 50, 100, 200, 0])
    units = ahead([rng.poisson(np.tile(week, 20))[:-2]], 1, 7)[0]
    assert units == approx(np.roll(week, 2), rel=0.15, abs=2)


def test_noise_gives_neither_season_nor_trend(rng):
    units = ahead(rng.poisson(20, (300, 156)), 7, 52)
    assert np.mean(np.ptp(units, axis=1) < 1) > 0.95
    assert np.abs(units - 20).mean() < 0.6  # the mean of all 156 weeks would be out by 0.29


def test_slow_movers_keep_a_steady_mean(rng):
    units = (rng.random((400, 156)) < 0.1) * 10.0
    found = ahead(units, 7)[:, 0]
    assert found.mean() == approx(1, rel=0.1)
    assert found.std() < 1.3 * units.mean(axis=1).std()


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        (lambda u: np.r_[u[:-8], u[-8:] * 3], approx(60, rel=0.15)),
        (lambda u: np.r_[np.zeros(150), u[-6:]], approx(20, rel=0.2)),
        (lambda u: np.r_[u[:-13], np.zeros(13)], 0),
        (lambda u: np.r_[u[:-3], 2000, u[-2:]], approx(20, rel=0.15)),
        (lambda u: np.r_[u[:100], np.full(56, np.nan)], approx(20, rel=0.1)),
    ],
    ids=["step", "launch", "end", "spike", "record ends"],
)
def test_an_item_goes_its_own_way_in_a_steady_list(rng, change, expected):
    units = rng.poisson(20, (40, 156)).astype(float)
    units[0] = change(units[0])
    assert ahead(units, 7)[0, 0] == expected


def test_an_off_season_does_not_end_an_item(rng):
    summer = np.tile([0, 0, 0, 0, 50, 100, 100, 50, 0, 0, 0, 0], 4)
    assert ahead([rng.poisson(summer[:40])], MONTH, 4).sum() == approx(300, rel=0.2)


@pytest.mark.parametrize("window", [0.5, 1, 4.5])
def test_the_error_is_the_noise_and_not_the_season(rng, window):
    true = 200 + 100 * np.sin(2 * np.pi * np.arange(170) / 52.18)
    found = forecast(Sales(rng.normal(true, 20, (100, 170)), 7))
    assert cover.past(found, np.full(100, window)).sigma.T[:, 110:].mean() == approx(20, rel=0.2)


def test_runs_of_busy_weeks_widen_the_error_of_a_long_window(rng):
    noise = rng.normal(0, 10, (200, 200))
    runs = 200 + sum(np.roll(noise, lag, axis=1) for lag in range(4))
    found = forecast(Sales(runs, 7))
    short, long = (cover.past(found, np.full(200, w)).sigma[-1].mean() for w in (1.0, 4.0))
    assert long > 1.25 * short


@pytest.mark.parametrize("seed", range(8))
def test_the_forecast_keeps_to_units_and_ignores_the_order_of_items(seed):
    rng = np.random.default_rng(seed)
    days, shape = rng.choice([1, 7, MONTH]), (6, rng.integers(2, 130))
    units = rng.poisson(rng.gamma(0.5, 10, (6, 1)) * rng.gamma(2, 0.5, shape)).astype(float)
    units[0, : rng.integers(shape[1])] = np.nan
    found, order = ahead(units, days, 5), rng.permutation(6)
    assert (found >= 0).all()
    assert ahead(units[order] * 1e4, days, 5) == approx(found[order] * 1e4, rel=1e-3)


def test_days_out_of_stock_count_at_the_pace_of_the_days_in_stock():
    sales = Sales([[0, 70, 30, 0, 70], [7, 7, 7, 7, 0]], 7)
    out = np.array([[7, 0, 4, 7, 0], [0, 0, 0, 0, 0]])
    filled = restored(sales, out)
    np.testing.assert_allclose(filled.recorded, [[np.nan, 70, 70, 70, 70], [7, 7, 7, 7, 0]])
    assert hidden_spread(sales, filled, out) == approx([(3 / 2) ** 0.5, 1])


def test_what_is_filled_in_rests_on_no_later_period(rng):
    units, out = rng.poisson(30, (5, 20)), rng.integers(0, 8, (5, 20))
    whole, early = (restored(Sales(units[:, :n], 7), out).recorded for n in (20, 9))
    np.testing.assert_array_equal(whole[:, :9], early)


def test_an_error_that_is_only_rounding_counts_as_none():
    found = cover.rounded(cover.Cover(np.array([7.0, 7.0]), np.array([6e-15, 2.0])))
    assert found.sigma.tolist() == [0, approx(2)]
