import pytest

from tests.read.lists import read_text


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("cp1251", "Болт|Гайка|Шайба плоская"),
        ("cp866", "Болт|Гайка|Шайба плоская"),
        ("cp1250", "Śruba|Nakrętka|Łożysko"),
        ("cp1250", "Šroub|Matice křídlová|Těsnění"),
        ("gbk", "螺栓|螺母|不锈钢管"),
        ("gbk", "垫圈|键盘"),
        ("big5", "螺栓|墊圈|軸承|不鏽鋼管|電纜"),
        ("cp932", "ボルト|六角ねじ|軸受"),
        ("cp949", "볼트|너트|베어링"),
        *(("cp1252", one) for one in ("Café", "£4 voucher", "Elbow 90°", "Ø12 rod", "Caffè")),
        ("cp1252", "Maß|Türgriff|Öl"),
        ("cp1252", "Gumbär|Côte de Blaye|Guaraná|Smørbrød|Jalapeño"),
    ],
)
def test_names_come_out_right_with_no_flag(tmp_path, page, names):
    table = "Item,Demand\n" + "".join(f"{name},5\n" for name in names.split("|"))
    assert read_text(tmp_path, table.encode(page)).codes == names.split("|")
