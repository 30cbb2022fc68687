import datetime
import warnings

import needs
import numpy as np
import openpyxl
import pandas as pd
import pytest

from dsgelib.data import read_data
from dsgelib.errors import DataError, DsgeWarning

GDP = [208773.25, 267498.5, 234095.75, 209190.0, 223225.5, 300266.125]
RATE = [-1.5, 2.25, 3.125, 5.0, -0.4, 1234.5]
SOLAR = [(1369, 1), (1369, 2), (1369, 3), (1369, 4), (1370, 1), (1370, 2)]
GREGORIAN = [(1990, 2), (1990, 3), (1990, 4), (1991, 1), (1991, 2), (1991, 3)]
SEASONS = ["بهار", "تابستان", "پاییز", "زمستان"]
PERSIAN = str.maketrans("0123456789", "۰۱۲۳۴۵۶۷۸۹")
ARABIC = str.maketrans("0123456789ی", "٠١٢٣٤٥٦٧٨٩ي")
CLEAN = pd.DataFrame(
    {"gdp": GDP, "rate": RATE}, index=pd.period_range("1990Q2", periods=6, freq="Q", name="period")
)


def lines(dates=None, number=str, separator=",", header="period"):
    dates = dates or [f"{y}Q{q}" for y, q in SOLAR]
    rows = [[d, number(g), number(r)] for d, g, r in zip(dates, GDP, RATE, strict=True)]
    return [separator.join(row) for row in [[header, "gdp", "rate"], *rows]]


@pytest.fixture
def read(tmp_path):
    def read(rows, saved_as="utf-8", **options):
        path = tmp_path / "data.csv"
        path.write_bytes("\r\n".join(rows).encode(saved_as))
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            return read_data(path, **options)

    return read


def same(frame, expected=CLEAN):
    pd.testing.assert_frame_equal(frame, expected, check_exact=True)


SPELLINGS = [
    *["{y}Q{q}", "{y}q{q}", "{y}-Q{q}", "Q{q} {y}", "{y}:{q}", "{y}:0{q}", "{y}/{q}", "{y}.{q}"],
    *["{y}{q}", "{y}.{m:02}", "{y}M{m:02}", "{y}-{m:02}-30", "30/{m}/{y}", "{m}/30/{y}"],
    *["{y}{m:02}30", "{y}-{m:02}-01 00:00:00", "{fraction}", "{y}Q{q}*", "{q}Q{y}", "01/{m}/{y}"],
    "{y}:0{q}:00",
]


@pytest.mark.parametrize("calendar", [SOLAR, GREGORIAN], ids=["solar", "gregorian"])
@pytest.mark.parametrize("spelling", SPELLINGS)
def test_dates_in_their_usual_spellings(read, spelling, calendar):
    dates = [spelling.format(y=y, q=q, m=3 * q, fraction=y + (q - 1) / 4) for y, q in calendar]
    same(read(lines(dates)))


@pytest.mark.parametrize("digits", [{}, PERSIAN, ARABIC])
@pytest.mark.parametrize(
    "spelling",
    [
        "{season} {y}",
        "\u200f{y} {season}\u200e",
        "سه\u200cماهه {ordinal} سال {y}",
        "3 ماهه {ordinal} {y}",
    ],
)
def test_dates_in_persian(read, spelling, digits):
    ordinals = ["اول", "دوم", "سوم", "چهارم"]
    dates = [spelling.format(y=y, season=SEASONS[q - 1], ordinal=ordinals[q - 1]) for y, q in SOLAR]
    same(read(lines([date.translate(digits) for date in dates])))


@pytest.mark.parametrize("quarter", [str, "Q{}".format, lambda q: SEASONS[q - 1]])
@pytest.mark.parametrize("merged", [False, True])
def test_year_and_quarter_in_two_columns(read, quarter, merged):
    dates = [f"{'' if merged and q > 1 else y},{quarter(q)}" for y, q in SOLAR]
    same(read(lines(dates, header="سال,فصل")))
    same(read(lines(dates, header="سال,فصل"), date=["سال", "فصل"]))


def test_a_total_under_each_year(read):
    rows = lines([f"{y},{q}" for y, q in SOLAR], header="سال,فصل")
    same(read([*rows[:5], ",جمع,1,2", *rows[5:]]))


def test_years_as_headings_above_their_seasons(read):
    rows = lines([SEASONS[q - 1] for _, q in SOLAR])
    same(read([rows[0], "1369", *rows[1:5], "1370", *rows[5:]]))


@pytest.mark.parametrize(
    "spelling",
    ["{s}", "{g}", '"{s:,}"', "{g}/{n:02}", "{g}-12-31", "{s}.0", "سال {s}", "{g} [YR{g}]"],
)
def test_annual_data(read, spelling):
    dates = [spelling.format(s=g - 621, g=g, n=(g + 1) % 100) for g in range(1997, 2003)]
    years = pd.period_range("1997", periods=6, freq="Y", name="period")
    same(read(lines(dates)), CLEAN.set_axis(years))


@pytest.mark.parametrize(
    ("number", "separator"),
    [
        (lambda x: str(x).translate(PERSIAN).replace(".", "/"), ","),
        (lambda x: f"{x:,}".translate(ARABIC).replace(".", "٫").replace(",", "٬"), ","),
        (lambda x: f"{x:,}".replace(".", "/"), "\t"),
        (lambda x: f'"{x:,}"', ","),
        (lambda x: str(x).replace(".", ","), ";"),
        (lambda x: f"{x:_}".replace(".", ",").replace("_", "."), ";"),
        (lambda x: f"{x:_}".replace(".", ",").replace("_", "\u00a0"), "\t"),
        (lambda x: f"({-x})" if x < 0 else f"+{x}", ","),
        (lambda x: f"{-x}-" if x < 0 else f"{x:.12e}", "|"),
        (lambda x: str(x).replace("-", "\u2212"), ", "),
    ],
)
def test_numbers_as_they_are_typed(read, number, separator):
    same(read(lines(number=number, separator=separator)))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1256"])
def test_encodings_and_arabic_letter_forms(read, encoding):
    dates = [f"{SEASONS[q - 1]} {y}".replace("ی", "ي") for y, q in SOLAR]
    rows = ["دوره\tتوليد كل\t\u200frate", *lines(dates, separator="\t")[1:]]
    same(read(rows, encoding), CLEAN.rename(columns={"gdp": "تولید کل"}))


def test_titles_notes_blank_rows_and_newest_first(read):
    header, *rows = lines()
    above = ["Iran's accounts, 1369-1370", "", "Source:,CBI", "", header, ",bn rials,%"]
    below = ["Total,1,2", "", "منبع: بانک مرکزی 1395"]
    same(read([*above, *rows[:2:-1], ",,", *rows[2::-1], *below]))


def test_row_numbers_remarks_and_a_second_calendar_are_not_series(read):
    dates = [f"{n},{y}Q{q},{g}Q{k},ok" for n, ((y, q), (g, k)) in
             enumerate(zip(SOLAR, GREGORIAN, strict=True))]  # fmt: skip
    same(read(lines(dates, header=",solar,gregorian,remark")))


def test_periods_across_the_top(read):
    same(read([",".join(row) for row in zip(*(line.split(",") for line in lines()), strict=True)]))


def test_gaps_and_marks_become_missing_values(read):
    rows = lines()
    frame = read([rows[0], "1369Q1,NA,-1.5", rows[2], *rows[4:6], "1370Q2,…,1234.5"])
    expected = CLEAN.copy()
    expected.iloc[2] = expected.iloc[[0, 5], 0] = np.nan
    same(frame, expected)


def test_a_mistyped_year_gets_a_warning(read):
    with pytest.raises(DsgeWarning, match="'1370Q2' in row 7 and '1396Q3' in row 4"):
        read(changed(4, "1396Q3,1,2"))


def test_other_doubts_get_a_warning(read):
    with pytest.raises(DsgeWarning, match="'1368Q3' in row 4"):
        read(changed(4, "1368Q3,1,2"))
    with pytest.raises(DsgeWarning, match=r"Left out 'x'.*'1\.5p'"):
        read(["year,x,y", "1369,1.5p,1", "1370,2.5p,2"])
    with pytest.raises(DsgeWarning, match="one period off"):
        read(["day,x", "1990-03-21,1", "1990-06-22,2", "1990-09-23,3"])


def test_shuffled_rows_and_a_header_on_each_page(read):
    header, *rows = lines()
    same(read([header, *rows[1::2], header, *rows[::2]]))


def test_a_year_after_its_quarters_is_not_the_next_quarter(read):
    with pytest.raises(DataError, match="mixes years"):
        read([*lines()[:5], "1370,1,2"])


def test_without_dates_a_missing_value_keeps_its_period(read):
    found = read(["x", "NA", "1", "NaN", "3", "", "Source: CBI"], start="1369Q1")["x"]
    assert found.dropna().rename(str).to_dict() == {"1990Q3": 1, "1991Q1": 3}
    assert read(["x", "?", "1"], start="1369", missing="?")["x"].isna().tolist() == [True, False]
    with pytest.raises(DataError, match=r"skip_rows=\[2\]"):
        read(["x", "---", "1", "3"], start="1369Q1")
    with pytest.raises(DataError, match=r"row 3, 'x' has 'lost'"):
        read(["x", "1", "lost", "3"], start="1369Q1")
    with pytest.raises(DataError, match=r"Row 3 is empty.*skip_rows=\[3\]"):
        read(["x", "1", "", "3"], start="1369Q1")
    assert read(["x", "1", "", "3"], start="1369Q1", skip_rows=3)["x"].tolist() == [1, 3]


def changed(row, text):
    rows = lines()
    rows[row - 1] = text
    return rows


@pytest.mark.parametrize(
    ("rows", "message", "remedy"),
    [
        ([*lines(), "1369,1,2"], "row 8.*frequency=", {"frequency": "quarterly"}),
        ([*lines()[:5], "1369,1,2", *lines()[5:]], "row 6.*frequency=", {"frequency": "quarterly"}),
        ([*lines()[:5], ",rate,gdp", *lines()[5:]], "row 6.*second table", {"skip_rows": 6}),
        ([*lines(), "Q3,1,2"], r"row 8.*'Q3'.*skip_rows=\[8\]", {"skip_rows": 8}),
        ([*lines(), "1369Q2,1,2"], "row 3.*row 8.*repeated=", {"repeated": "first"}),
        ([*lines(), "1370Q5,1,2"], r"row 8.*'1370Q5'.*skip_rows=\[8\]", {"skip_rows": [8]}),
        ([*lines(), ",1,2"], r"row 8.*no date.*skip_rows=\[8\]", {"skip_rows": 8}),
        (lines([f"{y - 1300}Q{q}" for y, q in SOLAR]), "row 2.*calendar=", {"calendar": "solar"}),
        ([row.split(",", 1)[1] for row in lines()], "row 2.*start=", {"start": "1369Q1"}),
    ],
)
def test_an_ambiguous_file_names_the_row_and_the_option_that_settles_it(
    read, rows, message, remedy
):
    with pytest.raises(DataError, match=message):
        read(rows)
    same(read(rows, **remedy))


@pytest.mark.parametrize("text", ["about 5", "#DIV/0!", "inf", "1e999", "1.2.3", "12²", "5 kg"])
def test_text_among_numbers(read, text):
    rows = changed(4, f"1369Q3,{text},3.125")
    with pytest.raises(DataError, match=r"row 4, 'gdp'.*missing="):
        read(rows)
    assert read(rows, missing=text)["gdp"].isna().tolist() == [0, 0, 1, 0, 0, 0]
    same(read(rows, columns="rate"), CLEAN[["rate"]])


def test_a_comma_that_could_be_either_mark(read):
    rows = ["year;x", "1369;1,234", "1370;987"]
    with pytest.raises(DataError, match=r"row 2.*1234 with decimal='\.' and 1\.234 with"):
        read(rows)
    assert read(rows, decimal=",")["x"].tolist() == [1.234, 987]
    assert read(rows, decimal=".")["x"].tolist() == [1234, 987]


@pytest.mark.parametrize(
    ("rows", "options", "message"),
    [
        (lines(), {"colums": "gdp"}, "Did you mean 'columns'"),
        (lines(), {"columns": "gpd"}, "Did you mean 'gdp'"),
        (lines(), {"frequency": "weekly"}, "'quarterly' or 'annual'"),
        (lines(), {"skip_rows": "2"}, "row numbers"),
        (lines(), {"encoding": "klingon"}, "no text encoding"),
        (lines()[:1] + lines()[:0:-1], {"start": "1369Q1"}, "row 2 run backwards"),
        (["year,a,year,b", "1369,1,1371,5", "1370,2,1372,6", "1371,3"], {}, "Row 2 has two dates"),
        (["a,b", "1369,1,2", "1370,3,4", "1371,3,4"], {}, "row 2.*above its own numbers"),
        (lines(["1369,1", ",2", ",3", ",4", ",1", ",2"], header="year,q"), {}, "new year.*row 6"),
        (lines()[:1], {}, "no cell that is a number"),
        (changed(1, "period,gdp,gdp"), {}, "Two columns are called 'gdp'"),
        (changed(3, '1369Q2,"267498.5,2.25'), {}, "Row 3.*quotation mark"),
        (lines([f"1990-0{m}-1{day}" for m in (3, 4) for day in (3, 4, 5)]), {}, "Weekly and daily"),
        (lines([f"{y}Q{q},{y + 621}Q{q}" for y, q in SOLAR], header="a,b"), {}, "Row 2.*date="),
    ],
)
def test_other_mistakes(read, rows, options, message):
    with pytest.raises(DataError, match=message):
        read(rows, **options)


def save_workbook(path, *sheets):
    book = openpyxl.Workbook()
    book.active.append(["Notes, 1395"])
    for number, rows in enumerate(sheets):
        sheet = book.create_sheet(f"data {number}")
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def test_workbooks(tmp_path):
    rows = [[datetime.date(y, 3 * q - 2, 1), g, r] for (y, q), g, r in
            zip(GREGORIAN, GDP, RATE, strict=True)]  # fmt: skip
    rows.insert(0, ["date", "gdp", "rate"])
    same(read_data(save_workbook(tmp_path / "one.xlsx", rows)))
    two = save_workbook(tmp_path / "two.xlsx", rows[:4], rows)
    with pytest.raises(DataError, match=r"'data 0', 'data 1'.*sheet="):
        read_data(two)
    same(read_data(two, sheet="data 1"))
    rows[3][1] = "=B3*2"
    with pytest.raises(DataError, match="Row 4 has a formula"):
        read_data(save_workbook(tmp_path / "formula.xlsx", rows))


def test_dates_that_excel_took_for_hours_and_minutes(tmp_path):
    rows = [[datetime.timedelta(hours=y, minutes=q), g, r] for (y, q), g, r in
            zip(SOLAR, GDP, RATE, strict=True)]  # fmt: skip
    same(read_data(save_workbook(tmp_path / "typed.xlsx", [["date", "gdp", "rate"], *rows])))


def test_a_researchers_workbook_reads_as_its_clean_copy():
    clean = pd.read_csv(needs.reference_files("data", "iran_quarterly_macro.csv"))
    with pytest.warns(DsgeWarning, match="row 2"):
        found = read_data(needs.reference_files("data", "as_found", "ExRate960231.xlsx"))
    assert [str(period) for period in found.index] == [*clean["quarter"], "2017Q1"]
    expected = clean[["gdp_real", "cpi", "monetary_base", "oil_revenue"]]
    np.testing.assert_allclose(found[["GDP", "CPI", "NMB", "OilRev"]][:-1], expected, rtol=1e-12)


def test_a_published_persian_table():
    name = "iod_06106_avg_price_crude_oil_gold_2020-2023.csv"
    path = needs.reference_files("data", "as_found", name)
    with pytest.raises(DataError, match=r"row 2.*row 5.*frequency="):
        read_data(path)
    with pytest.warns(DsgeWarning, match="missing=0"):
        read_data(path, frequency="quarterly")
    frame = read_data(path, frequency="quarterly", missing=0)
    assert (str(frame.index[0]), str(frame.index[-1])) == ("2021Q2", "2023Q2")
    assert frame.iloc[0, 0] == 66.1 and frame.count().tolist() == [9, 7, 7, 7, 7]


@pytest.mark.parametrize("line", ["1369Q3,3.125,7", "1369Q3,234,095,3.125,"])
def test_a_line_whose_cells_may_have_slipped_gets_a_warning(read, line):
    rows = ["period,gdp,rate,oil", *(f"{row},7" for row in lines()[1:])]
    rows[3] = line
    with pytest.raises(DsgeWarning, match="cells in row 4, and 4 in most"):
        read(rows)


def test_a_number_under_no_name_is_refused_until_the_series_are_named(read, tmp_path):
    with pytest.raises(DataError, match=r"row 3.*columns="):
        read(changed(3, "1369Q2,267498.5,2.25,7"))
    with pytest.warns(DsgeWarning, match="4 cells in row 3"):
        same(read_data(tmp_path / "data.csv", columns=["gdp", "rate"]))
