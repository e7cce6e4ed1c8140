import pytest

from analysis.errors import InputError
from analysis.formats.subjects import read_subjects
from tests.support.writers import write_rows

EXPECTED = [("007", {"sex": "female", "weight_kg": 3.25, "gestational_age_weeks": 32.571}), ("Zoé", {})]


def subjects_in(tmp_path, text, encoding="utf-8"):
    (tmp_path / "a").write_bytes(text.encode(encoding))
    return read_subjects(tmp_path / "a")


@pytest.mark.parametrize(
    "text",
    [
        "code,sex,weight_kg,gestational_age_weeks\n007,female,3.25,32.571\nZoé,,,\n",
        "Subject\r\n\r\nGender;Subject ID;Weight (g);GA\r\nF;007;3250;32+4\r\n;;;\r\nn/a; Zoé ;;\r\n",
        "Code\tSex\tWeight\tGestational age\n\t\tg\tdays\n007\tGirl\t3,25 kg\t32 4/7\nZoé\n",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1252"])
def test_an_untidy_table_gives_the_clean_ones_subjects(tmp_path, text, encoding):
    assert [(row.code, row.characteristics) for row in subjects_in(tmp_path, text, encoding).rows] == EXPECTED


def test_other_columns_of_a_workbook_are_left_out_and_named(tmp_path):
    table = read_subjects(write_rows(tmp_path / "a.xlsx", [["Name", "Code", "Weight"], ["Lovelace", 12, 3.125]]))
    assert [(row.code, row.characteristics) for row in table.rows] == [("12", {"weight_kg": 3.125})]
    assert table.warnings == ("These columns were left out: Name.",)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("name,sex\nA,f\n", "titled code"),
        ("code,sex\nA,1\n", "Line 2 gives the sex as '1'"),
        ("code,weight\nA,heavy\n", "Line 2 has 'heavy'"),
        ("code,weight\nA,3\n,4\n", "Line 3 has no code"),
    ],
)
def test_a_bad_row_is_named(tmp_path, text, cause):
    with pytest.raises(InputError, match=cause):
        subjects_in(tmp_path, text)


def test_a_row_of_totals_is_no_subject(tmp_path):
    assert [row.code for row in subjects_in(tmp_path, "code,weight\nA,3\nTotal,3\n").rows] == ["A"]


def test_codes_in_another_code_page_are_refused_and_not_garbled(tmp_path):
    with pytest.raises(InputError, match="UTF-8"):
        subjects_in(tmp_path, "code,sex\nЛипа,f\n", "cp1251")


@pytest.mark.parametrize(("title", "cell", "value"), [("Weight (pounds)", 10, 4.5359), ("GA (weeks+days)", 32, 32)])
def test_a_unit_in_a_title_is_heeded(tmp_path, title, cell, value):
    (row,) = subjects_in(tmp_path, f"code,{title}\nA,{cell}\n").rows
    assert list(row.characteristics.values()) == [value]


@pytest.mark.parametrize("title", ["Weight (oz)", "Weight (centile)", "PMA (months)"])
def test_another_unit_is_not_taken_for_the_usual_one(tmp_path, title):
    with pytest.raises(InputError, match="is not read"):
        subjects_in(tmp_path, f"code,{title}\nA,25\n")
