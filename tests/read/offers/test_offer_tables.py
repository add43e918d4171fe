"""Tables of offers as buyers and their suppliers write them. All are invented."""

import pytest
from pytest import approx

from qrla.planning.items import Items, Key
from tests.read.lists import save_workbook
from xl.errors import UserError
from xl.read.files.sources import read_sheets
from xl.read.offers.reader import read_offers


@pytest.fixture
def read(tmp_path):
    def read(text, items=None):
        (path := tmp_path / "offers.csv").write_text(text.replace("|", "\n"), "utf-8")
        return read_offers(read_sheets(path), items)

    return read


def listed(offers):
    """Each offer, as what is given of it."""
    columns = offers.texts | {name: values.tolist() for name, values in offers.values.items()}
    return [
        {name: cells[n] for name, cells in columns.items() if cells[n] == cells[n] != ""}
        for n in range(offers.count)
    ]


def breaks(offers):
    assert offers.faults == {}
    return [(one["item"], one.get("moq"), one["unit_cost"]) for one in listed(offers)]


TERMS = dict(
    item="007", offer="Air", supplier="Acme", unit_cost=12.5, moq=1200, pack=50, lead_time=14,
    lead_time_cost=80, setup_cost=30, investment=700,
)  # fmt: skip


@pytest.mark.parametrize(
    "text",
    [
        ",".join(TERMS) + "|007,Air,Acme,12.5,1200,50,14,80,30,700",
        "Quotes for 2027||Part no,Option,Vendor,Price (USD),Min order qty,Order multiple,"
        'Lead time (weeks),Freight per order,Order cost,Tooling|007,Air,Acme,$12.50,"1,200",50,2,'
        "80,30,700||Prices exclude tax",
        "Artikelnummer;Angebot;Lieferant;Preis;Mindestbestellmenge;Rundungswert;Lieferzeit (Tage);"
        "Frachtkosten;Bestellkosten;Investition|007;Air;Acme;12,50 €;1.200;50;14;80;30;700",
        "SKU\tQuote\tSupplier\tUnitPrice\tFromQty\tPackSize\tLeadTime\tShippingCost\tSetupCost\t"
        "One-off cost|007\tAir\tAcme\t12.5\t1200+\t50\t2 weeks\t80\t30\t700",
        "|".join(f"{name},{value}" for name, value in TERMS.items()),
    ],
)
def test_every_term_is_read(read, text):
    assert listed(read(text)) == [TERMS]


@pytest.mark.parametrize(
    "text",
    [
        "Item,MOQ,Unit cost|A,1,9|A,100,8|A,1000,7",
        'Item,Quantity,Price|A,1-99,9|A,100 - 999,8|A,"1,000+",7',
        "Item,Qty from,Qty to,Price|A,1,99,9|,100,999,8|,1000,,7",
        "Item,Supplier,Min qty,Price|A,S,1,9|,S,100,8|,,1000,7",
        "Item,Price 1+,Price 100+,Price 1000+|A,9,8,7",
        'Item,1-99,100-999,"1,000+"|A,9,8,7',
        "Item,Unit cost,Price @ 100,Price @ 1k,MOQ|A,9,8,7,1",
        "Item,price_1,price_100,price_1000|A,9,8,7",
        "Item,Qty 1,Qty 100,Qty 1000|A,9,8,7",
        "Item,Supplier,1,100,1000|A,S,9,8,7",
        "Item,Price,,|,1,100,1000|A,9,8,7",
        "Item,Price from 1,Price from 100 pcs,Price (1000 and above)|A,9,8,7",
        "Artikel;Preis ab 1;Preis ab 100 Stk;ab 1.000|A;9;8;7",
        "Item,MOQ,up to 99,<1000,>999|A,1,9,8,7",
        "Item,Qty 1,Price 1,Qty 2,Price 2,Qty 3,Price 3,Qty 4,Price 4|A,1,9,100,8,1000,7,,",
        "Item,MOQ,Price,Break1,Price1,Break2,Price2|A,1,9,100,8,1000,7",
        "Item,Price,MOQ,Price,MOQ,Price,MOQ|A,9,1,8,100,7,1000",
    ],
)
def test_price_breaks_as_rows_or_side_by_side(read, text):
    assert breaks(read(text)) == [("A", 1, 9), ("A", 100, 8), ("A", 1000, 7)]


def test_each_break_has_its_rows_terms_a_name_and_a_place(read):
    offers = read(
        "Item,Offer,MOQ,Lead time,Price 1+,Price 500+|A,Sea,50,40,9,8|B,Air,,5,,-|C,,,,,x"
    )
    assert listed(offers)[:3] == [
        dict(item="A", offer="Sea from 1", unit_cost=9, moq=50, lead_time=40),
        dict(item="A", offer="Sea from 500", unit_cost=8, moq=500, lead_time=40),
        dict(item="B", offer="Air", lead_time=5),
    ]
    assert list(map(offers.origin.line, (1, 2, 3))) == [
        "row 2, column F",
        "row 3",
        "row 4, column F",
    ]
    assert offers.faults == {3: '"Price 500+" is "x": it must be a number'}


def test_a_code_that_is_merged_over_several_quotes(read):
    offers = read(
        "Item,Supplier,MOQ,Price,Lead time,Investment|A,S,10,9,30,|,,100,8,,|,T,,7,60,|,T,,,5,900"
    )
    assert listed(offers) == [
        dict(item="A", supplier="S", moq=10, unit_cost=9, lead_time=30),
        dict(item="A", supplier="S", moq=100, unit_cost=8, lead_time=30),
        dict(item="A", supplier="T", unit_cost=7, lead_time=60),
        dict(supplier="T", lead_time=5, investment=900),
    ]
    assert "row above: row 3, row 4." in offers.notes[0]


@pytest.mark.parametrize("code", ["", "All", "*"])
def test_a_first_offer_to_all_of_a_suppliers_items_is_no_part_of_the_header(read, code):
    offers = read(f"Item,Supplier,Price,MOQ,Lead time,Setup cost|{code},S,,,,20|A,S,9,,,")
    assert listed(offers) == [
        dict(supplier="S", setup_cost=20),
        dict(item="A", supplier="S", unit_cost=9),
    ]


@pytest.mark.parametrize(
    ("text", "shares"),
    [
        ("Discount|A,5|B,0.5", [0.05, 0.005]),
        ("Discount|A,0.05|B,0.5%", [0.05, 0.005]),
        ("Discount (%)|A,5|B,0.5%", [0.05, 0.005]),
        ("Discount 100+,Discount 500+|A,2%,4%", [0.02, 0.04]),
        ("Discount,|,100,500|A,2,4", [0.02, 0.04]),
    ],
)
def test_discounts(read, text, shares):
    assert read(f"Item,{text}").values["discount"] == approx(shares)


@pytest.mark.parametrize(
    ("text", "moq", "price"),
    [
        ("Price per 100|A,5,250", 5, 2.5),
        ("Price/1000|A,5,250", 5, 0.25),
        ("Price,Per|A,5,250,100", 5, 2.5),
        ("Price,Price unit|A,5,250,EA", 5, 250),
        ("Price,UoM|A,5,30,dozen", 60, 2.5),
        ("Price,UoM|KG,5,2500,t", 5000, 2.5),
        ("Price,UoM|BOX,5,30,Box", 5, 30),
        ("Price,Freight per unit|A,5,2,0.5", 5, 2.5),
        ("Price 2027|A,5,2.5", 5, 2.5),
    ],
)
def test_a_price_is_for_one_of_the_items_own_unit(read, text, moq, price):
    items = Items(list(map(Key, ("A", "KG", "BOX"))), {}, {"unit_of_measure": ["pcs", "kg", "box"]})
    assert breaks(read(f"Item,MOQ,{text}", items))[0][1:] == approx((moq, price))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Item,Price,Lead time|A,9,4-6 weeks", '"Lead time" is "4-6 weeks"'),
        ("Item,Supplier,MOQ|,S,ask", '"MOQ" is "ask"'),
        ("Item,Price|A,on request", '"Price" is "on request"'),
        ("Item,Price,UoM|A,9,case", 'quoted by the "case"'),
        ("Item,Discount %|A,0.5", "could be 0.5% or 50%"),
        ("Item,Freight per unit|A,2", "give that too"),
        ("Item,Offer,Price|A,Acme, Inc,9|B,x,8|C,y,7", "more cells than the header"),
        ("Item,Qty 1,Price 1,Qty 2,Price 2|A,,,,8", '"Qty 2" is blank'),
    ],
)
def test_a_bad_cell_spoils_its_own_offer(read, text, cause):
    faults = read(text).faults
    assert list(faults) == [0] and cause in faults[0]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Item,Colour|A,red", "no header of offers"),
        ("Item,Price", "but no offers"),
        ("Item,Price 1,Price 2|A,9,8", "Say where each starts"),
        ("Item,Price 100|A,900", "Price per 100"),
        ("Item,Price 2026,Price 2027|A,9,8", "could each be unit cost"),
        ("Item,Standard cost,Offer price|A,9,8", "could each be unit cost"),
        ("Item,Price,MOQ (cases)|A,9,8", 'counts in "cases"'),
        ("Item,Lead time,Price per box|A,9,8", 'counts in "box"'),
        ("Item,Lead time,Price|,days,(per case)|A,9,8", 'counts in "case"'),
        ("Item,Price,Currency|A,9,USD|B,8,EUR", "amounts in EUR, USD"),
        ("Item,Price (€),Freight|A,9,$80", r"amounts in \$, EUR"),
        ("Item,Lead time,Period|A,3,weeks|B,9,days", "holds periods"),
        ("Lead times are in weeks|Item,Lead time,Price|A,3,9", "names no period"),
    ],
)
def test_what_is_unclear_stops_the_run(read, text, words):
    with pytest.raises(UserError, match=words) as caught:
        read(text)
    assert "--column" not in str(caught.value)


def test_the_account_tells_what_was_left_out(read):
    offers = read(
        "Item,Price,Valid until,Transit time,Colour|A,9,2027-01-31,5,red|Item,Price,Valid until,"
        "Transit time,Colour|B,,,,|Total,9,,,|Ask Sam first,,,,"
    )
    assert listed(offers) == [dict(item="A", unit_cost=9), dict(item="B")]
    notes = " ".join(offers.notes)
    for words in ("Colour", "(the header again): row 3", "(totals): row 5", "(no figures): row 6"):
        assert words in notes
    assert '"Valid until" was not checked' in notes and "If it is the lead time" in notes


def test_the_offers_are_found_beside_the_item_list(tmp_path):
    items = [["Item", "Annual demand", "Unit cost", "Lead time", "MOQ"], ["A", 900, 9, 30, 5]]
    quotes = [["Item", "Discount", 100, 500], ["A", (0.005, "0.0%"), 8, 7]]
    path = save_workbook(tmp_path / "both.xlsx", List=items, Second=quotes)
    assert listed(read_offers(read_sheets(path))) == [
        dict(item="A", discount=0.005, moq=100, unit_cost=8),
        dict(item="A", discount=0.005, moq=500, unit_cost=7),
    ]
    path = save_workbook(tmp_path / "two.xlsx", Acme=quotes, Brix=quotes)
    with pytest.raises(UserError, match="put them all on one sheet"):
        read_offers(read_sheets(path))


def test_prices_whose_codes_were_not_found_are_not_for_all_items(read):
    with pytest.raises(UserError, match=r'no column of item codes.*"Widget"'):
        read("Widget,Supplier,Price|A,S,9|B,S,2", Items([Key("A"), Key("B")], {}))
