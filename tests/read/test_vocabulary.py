import pytest

from xl.read.vocabulary import answer
from xl.read.vocabulary.languages import LANGUAGES, data_of, listed
from xl.read.vocabulary.measures import conversion
from xl.read.vocabulary.phrases import kind_of_line, mentions, rank, stage_of_sale
from xl.read.vocabulary.translation import english_terms, is_known, plain_words, terms


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("QUANTITYORDERED", "quantity ordered"),
        ("productcode", "product code"),
        ("InvoiceDate", "invoice date"),
        ("UNITOFMEASURE", "uom"),
        ("Mindestbestellmenge", "min order quantity"),
        ("Ø Wochenbedarf (Stk.)", "average week demand units"),
        ("Losgroesse", "lot size"),
        ("Fakturierungsdatum", "fakturierungs date"),
        ("Écart-type de la demande", "sd demand"),
        ("N° article", "number article"),
        ("FECHAVENTA", "date sales"),
        ("Preço unitário", "price unit"),
        ("Q.tà venduta", "quantity sold"),
        ("Verkoopdatum", "sales date"),
        ("Lead time (Tage)", "leadtime days"),
        ("Demand DE", "demand de"),
        ("Re-order Level (Reorder level based on Warehouse)", "reorder level"),
    ],
)
def test_any_language_becomes_plain_english(text, meant):
    assert " ".join(terms(text)) == meant


@pytest.mark.parametrize("language", LANGUAGES[1:])
def test_a_language_gives_only_english_words_and_each_phrase_one_meaning(language):
    table = data_of(language)["words"]
    assert [word for meant in table for word in english_terms(meant) if not is_known(word)] == []
    small = set(plain_words(data_of(language)["small"]))
    meanings = {}
    for meant, phrases in table.items():
        for phrase in listed(phrases):
            key = tuple(word for word in plain_words(phrase) if word not in small)
            meanings.setdefault(key, set()).add(meant)
    assert {key: meant for key, meant in meanings.items() if len(meant) > 1} == {}
    assert len(listed(data_of(language)["months"])) == 12


@pytest.mark.parametrize(
    ("kind", "texts"),
    [
        ("sale", "Sale|Sales Receipt|Delivery Note|Order received|601|261|Verkauf|Livré|Saída"),
        ("return", "Sales Return|Credit Memo|602|651|Gutschrift|Avoir|Devolución|Reso|Retour"),
        ("cancelled", "Canceled|Cancelled sales receipt|Storniert|Annulée|Geannuleerd"),
        ("quote", "Quotation|Draft|Angebot|Devis|Orçamento"),
        ("write_off", "Scrap|Write-off|Expired|GI scrapping|551|Verschrottung|Merma|Derving"),
        ("count", "Negative Adjmt.|Stock Reconciliation|701|Inventur|Rettifica"),
        ("transfer", "Transfer Order|311|Umlagerung|Traspaso"),
        ("receipt", "Purchase Receipt|Purchase Return|101|Wareneingang|Entrada|Inkoop"),
        (None, "Stock Entry|Not shipped|Z47|999|Abgang"),
    ],
)
def test_kinds_of_line(kind, texts):
    assert {text: kind_of_line(text) for text in texts.split("|")} == dict.fromkeys(
        texts.split("|"), kind
    )


def test_the_stages_of_one_sale():
    texts = ("Sales Order", "Item Fulfillment", "Rechnung", "Sale")
    assert list(map(stage_of_sale, texts)) == ["order", "delivery", "invoice", None]


def test_the_date_of_an_order_comes_before_that_of_its_delivery():
    titles = ["Bestelldatum", "Created at", "Date de facture", "Fulfilled at"]
    ranks = [rank(title, "wanted_date") for title in titles]
    assert ranks == sorted(ranks)
    assert mentions("Paid at", "other_date")


@pytest.mark.parametrize(
    ("said", "texts"),
    [
        ("yes", "Yes|TRUE|Ja|Oui|Sí|Sim|WAHR"),
        ("no", "No|FALSE|Nein|Non|Não|Nee"),
        ("discontinued", "Discontinued|End of life|Auslaufartikel|Descatalogado|Niet actief"),
        (None, "Low stock|Not discontinued"),
    ],
)
def test_answers(said, texts):
    assert set(map(answer, texts.split("|"))) == {said}


@pytest.mark.parametrize(
    ("source", "target", "factor"),
    [
        ("Dozen", "Each", 12),
        ("Dutzend", "ST", 12),
        ("Unit(s)", "Douzaines", 1 / 12),
        ("Box of 24", "PCS", 24),
        ("g", "KG", 0.001),
        ("Caja", "boxes", 1),
        ("Box", "Each", None),
        ("kg", "Litre", None),
    ],
)
def test_units_convert_only_where_the_factor_is_plain(source, target, factor):
    assert conversion(source, target) == factor
