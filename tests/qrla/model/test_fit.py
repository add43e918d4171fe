import math

import numpy as np
import pytest

import qrla


def test_quotes_on_the_papers_curve_give_back_its_a_and_b():
    assert qrla.fit_expedite([7, 14, 35], [1000, 125, 8]) == pytest.approx((1000, 3))


def test_scattered_quotes_are_fitted_by_least_squares_on_logarithms():
    days, costs = np.array([5, 10, 21, 30]), [410, 190, 70, 60]
    slope, intercept = np.polyfit(np.log(days / 7), np.log(costs), 1)
    assert qrla.fit_expedite(days, costs) == pytest.approx((math.exp(intercept), -slope))


def test_the_papers_investment_gives_back_its_delta():
    assert qrla.fit_delta(5970.3, 300, 165.13) == pytest.approx(0.0001, rel=1e-4)
    assert qrla.fit_delta([1, 2], math.e, 1).tolist() == pytest.approx([1, 0.5])


@pytest.mark.parametrize(
    ("fit", "arguments", "words"),
    [
        (qrla.fit_expedite, ([7, 14], [5]), "one cost for each"),
        (qrla.fit_expedite, ([7, 7], [5, 6]), "two different lead times"),
        (qrla.fit_expedite, ([], []), "two different lead times"),
        (qrla.fit_expedite, ([7, 14, 21], [5, 5, 5]), "do not fall"),
        (qrla.fit_expedite, ([7, 14], [5, 0]), "leave out a quote"),
        (qrla.fit_expedite, ([7, None], [5, 4]), "missing value"),
        (qrla.fit_delta, (100, 300, 300), "below setup_cost 300"),
        (qrla.fit_delta, (0, 300, 100), "investment has 0"),
        (qrla.fit_delta, ([1, 2], [3, 4, 5], 1), "differ in size"),
    ],
)
def test_figures_that_cannot_be_fitted(fit, arguments, words):
    with pytest.raises(qrla.InputError, match=words):
        fit(*arguments)
