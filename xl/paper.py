"""The paper's example and its printed results (Ma & Qiu 2012, section 5 and Table 1)."""

EXAMPLE: dict[str, float] = {
    "demand": 700,
    "sigma": 15 / 7**0.5,  # the paper states 15, but all that it prints follows only from this
    "holding_cost": 25,
    "setup_cost": 300,
    "fill_rate": 0.975,
    "expedite_cost": 1000,
    "expedite_exponent": 3,
    "delta": 0.0001,
    "gamma": 0.1,
}

FILL_RATES = (0.96, 0.97, 0.975, 0.98, 0.99)
TABLE_1_FILL_RATES = tuple(rate for rate in FILL_RATES if rate != EXAMPLE["fill_rate"])

PUBLISHED = {
    "order_quantity": (110.74, 113.32, 115.59, 119.00, 133.86),
    "safety_factor": (0.3131, 0.5629, 0.7293, 0.9460, 1.7613),
    "reorder_point": (64.48, 63.04, 62.27, 61.51, 60.78),
    "best_lead_time": (31.65, 29.46, 28.14, 26.62, 22.38),
    "best_setup_cost": (158.19, 161.89, 165.13, 170.00, 191.23),
    "lead_time_cost": (10.81, 13.42, 15.39, 18.19, 30.59),
    "investment": (6399.7, 6168.6, 5970.3, 5680.1, 4502.9),
    "annual_cost": (3186.9, 3280.0, 3342.4, 3423.9, 3729.9),
}
