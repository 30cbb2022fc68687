"""Months, long tables, grids, short years, and the World Bank's and the IMF's downloads."""

import io
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from dsgelib.data import read_data
from dsgelib.errors import DataError, DsgeWarning

pytestmark = pytest.mark.filterwarnings("error")
CASES = Path(__file__).with_name("cases")
PERSIAN_MONTHS = "فروردین اردیبهشت خرداد تیر مرداد شهریور مهر آبان آذر دی بهمن اسفند".split()  # noqa: SIM905


@pytest.fixture
def read(tmp_path):
    def read(*rows, saved_as="utf-8", **options):
        (tmp_path / "data.csv").write_bytes("\n".join(rows).encode(saved_as))
        return read_data(tmp_path / "data.csv", **options)

    return read


def found(frame):
    return {name: frame[name].dropna().rename(str).to_dict() for name in frame}


def test_the_long_table():
    expected = {
        "inflation": {"2011": 21.5, "2012": 30.5, "2013": 34.7},
        "money": {"2010": 2900, "2011": 3500, "2012": 4600, "2013": 6400, "2014": 7800},
    }
    for options in ({}, {"repeated": "first"}, {"by": "series"}, {"columns": "value"}):
        assert found(read_data(CASES / "long_table.csv", **options)) == expected
    assert list(read_data(CASES / "long_table.csv", columns="money")) == ["money"]
    with pytest.raises(DataError, match="Did you mean 'money'"):
        read_data(CASES / "long_table.csv", columns="mony")


def test_the_grid():
    frame = read_data(CASES / "quarters_across.csv")
    assert frame["value"].tolist() == [100, 104, 109, 113, 121, 130, 146, 159]
    assert (frame.shape, str(frame.index[0])) == ((8, 1), "2011Q2")
    assert read_data(CASES / "quarters_across.csv", frequency="annual").shape == (2, 4)
    assert read_data(CASES / "quarters_across.csv", columns="Q2")["Q2"].tolist() == [104, 130]


def test_the_two_digit_years():
    frame = read_data(CASES / "two_digit_years.csv", calendar="solar")
    assert found(frame) == {"cpi": {"2017": 330, "2018": 400, "2019": 550, "2020": 750}}


MONTHS = pd.period_range("1990-04", periods=15, freq="M", name="period")
SPELLINGS = ["{y}-{m:02}", "{y}M{m}", "{y}-M{m:02}", "{y}/{m}/15", "01/{m:02}/{y}", "{m}/01/{y}"]
SPELLINGS += ["{y}{m:02}", "{y}.{m:02}", "{y}:{m}", "{name} {y}", "{y},{m}", "{y},{name}"]


@pytest.mark.parametrize("solar", [False, True])
@pytest.mark.parametrize("spelling", SPELLINGS)
def test_months(read, spelling, solar):
    def label(count, period):
        if solar:  # Farvardin 1369 is mostly April 1990
            name = PERSIAN_MONTHS[count % 12]
            return spelling.format(y=1369 + count // 12, m=count % 12 + 1, name=name)
        return spelling.format(y=period.year, m=period.month, name=period.strftime("%b"))

    rows = [f"{label(count, period)},{count * 1.5}" for count, period in enumerate(MONTHS)]
    frame = read("a,b,x" if "," in spelling else "a,x", *rows)
    pd.testing.assert_frame_equal(frame, pd.DataFrame({"x": np.arange(15) * 1.5}, MONTHS))


@pytest.mark.parametrize("how", ["mean", "sum", "last"])
def test_quarters_of_months_are_those_of_pandas(read, how):
    months = pd.DataFrame(np.random.default_rng(0).normal(size=(15, 2)), MONTHS, ["p", "m"])
    expected = months.groupby(MONTHS.asfreq("Q")).agg(how)
    pd.testing.assert_frame_equal(read(months.to_csv(), aggregate=how), expected)
    mixed = read(months.to_csv(), aggregate={"p": "mean", "m": how})
    np.testing.assert_allclose(mixed["m"], expected["m"])
    np.testing.assert_allclose(mixed["p"], months["p"].to_numpy().reshape(5, 3).mean(axis=1))


def test_a_quarter_that_lacks_a_month_is_missing(read):
    rows = "month,x", *(f"1390/{month:02},{month}" for month in range(2, 9))
    with pytest.warns(DsgeWarning, match="2011Q2, 2011Q4"):
        assert found(read(*rows, aggregate="sum")) == {"x": {"2011Q3": 4 + 5 + 6}}
    with pytest.warns(DsgeWarning, match="in 2011Q4"):
        assert found(read(*rows, aggregate="last")) == {"x": {"2011Q2": 3, "2011Q3": 6}}
    with pytest.warns(DsgeWarning, match="Kept the last row"):
        assert read(*rows, repeated="last")["x"].tolist() == [3, 6, 8]


def test_months_without_dates(read):
    frame = read("x", "1", "2", start="1369M12", frequency="monthly")
    assert found(frame) == {"x": {"1991-03": 1, "1991-04": 2}}
    assert read("x", "5", "6", start=1)["x"].to_dict() == {1: 5, 2: 6}


@pytest.mark.parametrize("seed", range(20))
def test_a_table_that_pandas_melts_is_read_back(read, seed):
    random = np.random.default_rng(seed)
    index = pd.period_range("1990", periods=14, freq="YQM"[seed % 3], name="period")
    wide = pd.DataFrame(random.normal(size=(14, 3)), index, ["M1", "oil, crude", "تورم"])
    wide.iloc[: seed % 4, 1] = np.nan
    key = random.choice(["series", "what"])
    long = wide.reset_index().melt("period", var_name=key).dropna()
    long = long.sort_values("period") if seed % 2 else long
    text = long[random.permutation(long.columns)].to_csv(index=False)
    pd.testing.assert_frame_equal(read(text), wide, check_like=True)


def test_a_panel(read):
    rows = [
        f"{c},{c[:2]},{y},{y - 1990},{len(c)}" for c in ("Iran", "Turkey") for y in (1990, 1991)
    ]
    frame = read("country,code,year,x,y", *rows)
    assert list(frame) == ["Iran | x", "Iran | y", "Turkey | x", "Turkey | y"]
    assert frame.loc["1991"].tolist() == [1, 4, 1, 6]
    assert list(read("country,code,year,x,y", *rows, columns="y")) == ["Iran", "Turkey"]
    assert read("country,code,year,x,y", *rows, columns="Turkey | y").shape == (2, 1)


def test_series_that_do_not_overlap_are_not_joined_in_silence(read):
    rows = "a,1390,1", ",1391,2", "b,1392,30", ",1393,40"
    expected = {"a": {"2011": 1, "2012": 2}, "b": {"2013": 30, "2014": 40}}
    assert found(read("variable,year,value", *rows)) == expected
    with pytest.warns(DsgeWarning, match="'what' changes from 'a' to 'b' in row 4"):
        assert read("what,year,value", *rows).shape == (4, 1)
    assert found(read("what,year,value", *rows, by="what")) == expected


def test_a_series_spelt_in_two_ways_gets_a_warning(read):
    with pytest.warns(DsgeWarning, match="'cpi' and 'CPI' are read as two series"):
        read("series,year,value", "cpi,1390,1", "CPI,1391,2")


def test_a_remark_on_a_revised_row_makes_no_second_series(read):
    rows = "year,x,state", "1390,1,final", "1391,2,final", "1392,3,first", "1392,4,final"
    with pytest.raises(DataError, match="2013 is repeated"):
        read(*rows)
    assert read(*rows, repeated="last")["x"].tolist() == [1, 2, 4]


@pytest.mark.parametrize("across", [False, True])
@pytest.mark.parametrize("years", [("1390", "1391"), ("90", "91")])
@pytest.mark.parametrize(
    "parts",
    [
        ["Q1", "Q2", "Q3", "Q4"],
        ["بهار", "تابستان", "پاییز", "زمستان"],
        ["I", "II", "III", "IV"],
        ["فصل اول", "فصل دوم", "فصل سوم", "فصل چهارم"],
        PERSIAN_MONTHS,
    ],
)
def test_grids(read, parts, years, across):
    values = np.arange(2.0 * len(parts)) * 7 + 500
    grid = pd.DataFrame(values.reshape(2, -1), years, parts)
    frame = read((grid.T if across else grid).to_csv(), calendar="solar")
    assert frame["value"].tolist() == values.tolist()
    assert str(frame.index[0]) == ("2011Q2" if len(parts) == 4 else "2011-04")


def test_other_grids(read):
    with pytest.warns(DsgeWarning, match="Left out 'total'"):
        frame = read("year,Q1,Q2,Q3,Q4,total", "1990,1,2,3,4,10", "1991,5,6,,,")
    assert frame["value"].dropna().tolist() == [1, 2, 3, 4, 5, 6]
    with pytest.warns(DsgeWarning, match="1 to 4 in row 1 are read as quarters"):
        assert read("year,1,2,3,4", "1990,7,5,8,9", "1991,5,6,7,8").shape == (8, 1)
    two = read(",p,,,,m,,,", "year" + ",Q1,Q2,Q3,Q4" * 2, "1990,9,2,3,4,5,6,7,8", header=[1, 2])
    assert two.to_dict("list") == {"p": [9, 2, 3, 4], "m": [5, 6, 7, 8]}
    stacked = read("series,year,Q1,Q2,Q3,Q4", "p,1990,9,2,3,4", "m,1990,5,6,7,8")
    pd.testing.assert_frame_equal(stacked, two)
    with pytest.raises(DataError, match="In row 3, 'value' has 'soon'"):
        read("year,Q1,Q2,Q3,Q4", "1990,7,2,3,4", "1991,5,6,soon,")


@pytest.mark.parametrize("names", ["Q1,Q2,Q3,Q4,Q5", "M1,M2,M3,M4,i"])
def test_quintiles_and_money_are_not_parts_of_a_year(read, names):
    assert read(f"year,{names}", "1990,9,2,3,4,5", "1991,6,7,8,9,9").shape == (2, 5)


@pytest.mark.parametrize(
    ("years", "calendar", "first"),
    [
        ("98 99 100 101", "solar", "2019"),
        ("98 99 00 01", "solar", "2019"),
        ("98 99 0 1", "solar", "2019"),
        ("98 99 00 01", "gregorian", "1998"),
        ("98 99 1400 1401", "solar", "2019"),
        ("98 99 1400 1401", None, "2019"),
        ("1398 1399 100 101", None, "2019"),
        ("1397 98 99 1400", None, "2018"),
        ("97 98 99 2000", None, "1997"),
        ("99Q3 99Q4 100Q1 100Q2", "solar", "2020Q4"),
        ("99Q3 99Q4 1400Q1 1400Q2", None, "2020Q4"),
        ("99/11/01 99/12/01 00/01/01 00/02/01", "solar", "2021-02"),
    ],
)
@pytest.mark.parametrize("across", [False, True])
def test_short_years(read, years, calendar, first, across):
    table = pd.DataFrame({"x": [11, 12, 13, 14], "y": [5, 9, 2, 7]}, years.split())
    frame = read((table.T if across else table).to_csv(index_label="year"), calendar=calendar)
    assert (frame.to_dict("list"), str(frame.index[0])) == (table.to_dict("list"), first)


def test_short_years_beside_row_numbers_and_quarters(read):
    rows = [f"{n + 1},{96 + n // 4 if n % 4 == 0 else ''},{n % 4 + 1},{n * 9}" for n in range(8)]
    frame = read("#,year,quarter,x", *rows, calendar="solar")
    assert (frame.shape, str(frame.index[0])) == ((8, 1), "2017Q2")


def test_numbers_away_from_the_table_are_not_left_out_in_silence(read):
    with pytest.warns(DsgeWarning, match=r"row 6, row 7.*skip_rows=\[6, 7\]"):
        read("year,x", "1390,1", "1391,2", "", "", ",5", "next,6")


WORLD_BANK = """"Data Source","World Development Indicators",

"Last Updated Date","2024-06-28",

"Country Name","Country Code","Indicator Name","Indicator Code","1990","1991","1992",
"Iran, Islamic Rep.","IRN","Inflation (annual %)","FP.CPI","7.5","17","",
"Turkiye","TUR","Inflation (annual %)","FP.CPI","","60","70.5",
"""


def test_the_world_banks_file_and_its_archive(read, tmp_path):
    expected = {
        "Iran, Islamic Rep.": {"1990": 7.5, "1991": 17},
        "Turkiye": {"1991": 60, "1992": 70.5},
    }
    assert found(read(WORLD_BANK, saved_as="utf-8-sig")) == expected
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        archive.writestr("Metadata_Country_API_FP.csv", "Country Code,Census\nIRN,2016")
        archive.writestr("API_FP.csv", WORLD_BANK)
    (tmp_path / "API_FP.zip").write_bytes(content.getvalue())
    assert found(read_data(tmp_path / "API_FP.zip")) == expected


def test_names_after_the_periods(read):
    assert list(read("1991,1990,Country Name", "5,7,Iran", "6,9,Iraq")) == ["Iran", "Iraq"]


def test_the_world_banks_databank(read):
    frame = read(
        "Series Name,Series Code,Country Name,Country Code,1990 [YR1990],1991 [YR1991]",
        *("GDP,NY,Iran,IRN,1,2", "GDP,NY,Iraq,IRQ,..,4", "Prices,FP,Iran,IRN,5,6", ",,,,,"),
        *("Data from database: World Development Indicators,,,,,", "Last Updated: 06/28/2024,,,,,"),
    )
    assert frame.loc["1991"].to_dict() == {"GDP | Iran": 2, "GDP | Iraq": 4, "Prices | Iran": 6}


@pytest.mark.parametrize("encoding", ["cp1252", "utf-16-le"])
def test_the_world_economic_outlook(read, encoding):
    rows = [
        "WEO Country Code|ISO|Country|Subject Descriptor|Subject Notes|Units|Scale|2021|2022|2023"
        "|Estimates Start After",
        "429|IRN|Iran|GDP|one note|Rials|Billions|1,350.5|1,351.5|n/a|2021",
        "429|IRN|Iran|GDP|another|Percent change||4.5|--|3|2022",
        "716|STP|São Tomé|GDP|a third|Percent change||1|2|3|2023",
        "",
        "International Monetary Fund, World Economic Outlook Database, April 2024",
    ]
    with pytest.warns(DsgeWarning, match="after 2021 are the IMF's estimates"):
        frame = read(*(row.replace("|", "\t") for row in rows), saved_as=encoding)
    assert found(frame) == {
        "Iran | Rials": {"2021": 1350.5, "2022": 1351.5},
        "Iran | Percent change": {"2021": 4.5, "2023": 3},
        "São Tomé | Percent change": {"2021": 1, "2022": 2, "2023": 3},
    }


def test_the_imfs_other_tables(read):
    mapper = "Inflation rate,2021,2022,2023", "", "Iran,40,no data,41", "", '"©IMF, 2024"'
    assert found(read(*mapper)) == {"Iran": {"2021": 40, "2023": 41}}
    mixed = (
        "Country,Country Code,Indicator Name,2021,2021Q1,2021Q2,2021M1,2021M2,2021M3,Base Year",
        "Iran,429,Prices,9,2,5,1,2,3,2010",
        "Iran,429,Money,8,6,7,4,5,6,",
    )
    assert read(*mixed, frequency="quarterly").to_dict("list") == {
        "Prices": [2, 5],
        "Money": [6, 7],
    }
    assert read(*mixed, frequency="monthly")["Money"].tolist() == [4, 5, 6]
    assert read(*mixed, frequency="annual")["Money"].tolist() == [8]
    long = (
        "COUNTRY,INDICATOR,TIME_PERIOD,OBS_VALUE,SCALE",
        "IRN,CPI,2021-Q1,1,0",
        "IRN,M2,2021-Q1,5,9",
    )
    with pytest.warns(DsgeWarning, match="Left out 'SCALE'"):
        assert read(*long).to_dict("list") == {"CPI": [1], "M2": [5]}
