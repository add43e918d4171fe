"""The orders of each week, fed back as stock, deliver what the backtest says."""

import numpy as np
import pytest

from tests.orders.conftest import SET

WEEKS, SCORED_FROM, LEAD_TIME = 48, 32, 2
PLANNING = ["--set=unit_cost=90", "--set=lead_time=14", "--set=fill_rate=85%"]
STARTS = (np.arange(8) + 0.5) / 8  # the backtest averages over these places between r and r + q


def table(header, rows):
    return "\n".join(",".join(map(str, row)) for row in [header, *rows])


@pytest.mark.parametrize(
    "flags, first",
    [
        (["--no-forecast"], 0),
        (["--no-forecast", "--set=order_up_to=yes", "--set=pack=1"], 0),
        ([], 24),
    ],
    ids=["one plan", "order up to", "forecast each week"],
)
def test_weekly_orders_give_the_backtests_result(command, flags, first):
    random, rise = np.random.default_rng(14), np.linspace(1, 2, WEEKS)
    sales = random.negative_binomial(2, 2 / (2 + np.outer([3, 40, 300], rise)))
    # A copy of each item for each start. Copies leave the estimates and calibration as they are.
    sales, starts = sales.repeat(8, axis=0), np.tile(STARTS, 3)
    codes, settings = [f"I{n}" for n in range(len(sales))], [*SET[:2], *PLANNING]
    items = table(["item", "description"], ([code, "part"] for code in codes))

    def history(weeks):
        header = ["item", *(f"week {n + 1}" for n in range(weeks))]
        return table(header, ([code, *row[:weeks]] for code, row in zip(codes, sales, strict=True)))

    def orders(week, net, coming):
        figures = zip(codes, np.maximum(net, 0), coming, np.maximum(-net, 0), strict=True)
        stock = table(["item", "on hand", "on order", "backorders"], figures)
        known = history(week if first else SCORED_FROM)
        status, rows, notes = command(
            "orders", items, *flags, settings=settings, stock=stock, history=known
        )
        assert status == 0, notes
        names = ("order_now", "order_quantity", "reorder_point")
        return np.array([[float(row[name]) for row in rows] for name in names])

    due = np.zeros((WEEKS + LEAD_TIME, len(sales)))
    _, q, r = orders(first, due[0], due[0])
    net, served, held = r + starts * q, 0, 0
    for week in range(first, WEEKS):
        net = net + due[week]
        due[week + LEAD_TIME] = orders(week, net, due[week + 1 :].sum(axis=0))[0]
        asked, on_hand = sales[:, week], np.maximum(net, 0)
        taken = np.minimum(asked, on_hand)
        if week >= SCORED_FROM:  # a week's sales are spread evenly over it
            served += taken
            held += np.where(asked > 0, taken / np.maximum(asked, 1), 1) * (on_hand - taken / 2)
        net = net - asked

    asked = sales[:, SCORED_FROM:].sum(axis=1)
    replay = ["--forecast"] if first else flags[1:]
    rows = command("backtest", items, *replay, settings=settings, history=history(WEEKS))[1]
    rows = [row for row in rows if row["item"] in codes[::8] and row["policy"] == rows[0]["policy"]]
    assert (served < asked).any()
    for name, ours in (("delivered_fill_rate", served / asked), ("mean_stock", held / 16)):
        assert ours.reshape(3, 8).mean(axis=1) == pytest.approx([float(row[name]) for row in rows])
