"""Which code page a text file is in, where it is not Unicode."""

import re

WESTERN = "cp1252"
# fmt: off
SCRIPTS = {
    WESTERN: "Western European", "cp1250": "Central European", "cp1254": "Turkish",
    "cp1251": "Cyrillic", "koi8-r": "Cyrillic", "cp866": "Cyrillic", "cp1253": "Greek",
    "cp1255": "Hebrew", "cp1256": "Arabic", "cp874": "Thai", "gb18030": "Chinese",
    "big5hkscs": "Chinese", "cp932": "Japanese", "euc_jis_2004": "Japanese", "cp949": "Korean",
}
# The letters beyond ASCII of each language. A file's letters seldom fit one by chance.
_ALPHABETS = {
    WESTERN: ("äöüßé", "àâçéèêëîïôùûüœæ", "áéíóúñüç", "áàâãçéêíóôõú", "àèéìòù", "åäöéü", "åæøé"),
    "cp1250": ("ąćęłńóśźż", "áäčďéěíĺľňóôŕřšťúůýž", "áéíóöőúüű", "čćđšž", "ăâîşţ"),
    "cp1254": ("âçğıîöşûüi̇",),
}
# fmt: on
# Other scripts, read as Western: runs of accents, or signs within a word.
_GARBLED = re.compile(r"[^\0-\x7f]{3}|(?<![A-Za-z])[^\0-\x7f]{2}(?![A-Za-z])|[£¥¹³¯¾][a-z]|[a-z]¿")
_SIGNS = re.compile(r"[µºª]|[øØ](?= ?\d)|(?<!\w)Ø(?!\w)|[\xa0€£°²½¼–—‘’“”«»®™×±]")
# A capital within a word, box drawing, a private character, or Arabic beside a Latin accent.
_ODD = re.compile(
    r"[а-яα-ω][А-ЯΑ-Ω]|[─-▟\ue000-\uf8ff\ufffd]|[à-ÿ][\u0600-\u06ff]|[\u0600-\u06ff][à-ÿ]"
)
_FEW = 60  # bytes beyond ASCII; with more, the detector is seldom wrong
_CELL = re.compile(rb'(?<![^,;\t\r\n"])[^,;\t\r\n"\x80-\xff]*[\x80-\xff][^,;\t\r\n"]*')
_BEYOND = re.compile(rb"[\x80-\xff]")
_SAMPLE = 2_000_000  # bytes


def code_page(data: bytes) -> str:
    """The detector's choice, unless the text reads well as Western European.

    On a short file with an "é" or a "£", the detector is often wrong.
    """
    start = data.rfind(b"\n", 0, first.start()) + 1 if (first := _BEYOND.search(data)) else 0
    cells = _CELL.findall(data[start : start + _SAMPLE])
    sample = b"\n".join(list(dict.fromkeys(cells))[:2000])  # figures would drown the words
    western = sample.decode(WESTERN, "replace")
    plausible = "\ufffd" not in western and not _GARBLED.search(_without_signs(western))
    if plausible and _fits_a_language(western, WESTERN):
        return WESTERN

    page = _detected(sample)
    # A list of goods from many countries has the letters of several.
    if plausible and _letters(western) <= set("".join(_ALPHABETS[WESTERN])):
        return page if _fits_a_language(sample.decode(page, "replace"), page) else WESTERN
    return page


def _detected(sample: bytes) -> str:
    """A few words may fit several pages, so one that makes odd text of them gives way."""
    import chardet

    ranked = chardet.detect_all(
        sample, ignore_threshold=True, include_encodings=SCRIPTS, compat_names=False
    )
    pages = [page for found in ranked if (page := found["encoding"]) and page in SCRIPTS]
    if len(_BEYOND.findall(sample)) < _FEW:
        pages[:3] = sorted(pages[:3], key=lambda page: _is_odd(sample, page))
    return pages[0] if pages else WESTERN


def _is_odd(sample: bytes, page: str) -> bool:
    text = sample.decode(page, "replace")
    if page == "gb18030":  # simplified Chinese seldom leaves its first, small set
        return "\ufffd" in sample.decode("gb2312", "replace")
    return bool(_ODD.search(text) or (page == "cp949" and re.search("[一-鿿]", text)))


def _without_signs(text: str) -> str:
    """Such as "°C" and "20 €". Amid other such characters, a sign may be half of a letter."""
    return re.sub(rf"(?<![^\0-\x7f\xa0])(?:{_SIGNS.pattern})+(?![^\0-\x7f]|(?<=£)[a-z])", " ", text)


def _letters(text: str) -> set[str]:
    return {c for c in _without_signs(text).lower() if c.isalpha() and not c.isascii()}


def _fits_a_language(text: str, page: str) -> bool:
    letters = _letters(text)
    return any(letters <= set(alphabet) for alphabet in _ALPHABETS.get(page, ()))
