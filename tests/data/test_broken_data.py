"""Data files that are damaged, too large or random."""

import contextlib
import csv
import io
import random
import struct
import subprocess
import sys
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest

from dsgelib.data import limits, read_data
from dsgelib.errors import DataError

ROWS = [["period", "gdp", "rate"]]
ROWS += [[f"{1369 + t // 4}Q{t % 4 + 1}", 208773.25 + 977 * t, t / 8 - 0.5] for t in range(6)]
SHEET, STYLES = "xl/worksheets/sheet1.xml", "xl/styles.xml"
PERSIAN = str.maketrans("0123456789", "۰۱۲۳۴۵۶۷۸۹")


def workbook(rows=ROWS):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(content)
    return content.getvalue()


def parts():
    with zipfile.ZipFile(io.BytesIO(workbook())) as source:
        return {name: source.read(name) for name in source.namelist()}


def zipped(contents, method=zipfile.ZIP_DEFLATED):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", method, compresslevel=1) as target:
        for name, part in contents.items():
            target.writestr(name, part)
    return content.getvalue()


def inserted(name, before, text):
    contents = parts()
    assert before in contents[name]
    return zipped(contents | {name: contents[name].replace(before, text + before, 1)})


def understated():
    """A sheet of 300 MB that the archive's directory lists as 1 kB."""
    content = io.BytesIO(zipped({k: part for k, part in parts().items() if k != SHEET}))
    with (
        zipfile.ZipFile(content, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as target,
        target.open(SHEET, "w") as file,
    ):
        for _ in range(300):
            file.write(b" " * 10**6)
    forged = bytearray(content.getvalue())
    struct.pack_into("<I", forged, forged.rindex(b"PK\x01\x02") + 24, 1000)
    return forged


ENTITIES = b'<!DOCTYPE w [<!ENTITY a "aaaaaaaaaa"><!ENTITY b "&a;&a;&a;&a;&a;">]>'
WIDE_ROWS = b"".join(b'<row r="%d"><c r="XFD%d"/></row>' % (n, n) for n in range(9, 9000))
REFUSED = {
    "limit of 20 MB": lambda: b"1,2\n" * (limits.MAX_BYTES // 4 + 1),
    "500,000 cells": lambda: b"1," * 3000 + b"\n" * 3000,
    "limit of 500,000": lambda: b"1\r" * 9_000_000,
    "field larger": lambda: b'year,x\n1369,"' + b"1" * 10**7,
    "no cell that is a number": lambda: (b'a,"\n' + b"," * 4000 + b'"\n') * 100,
    "limit of 50 MB": lambda: zipped({SHEET: bytes(limits.MAX_UNPACKED_BYTES + 1)}),
    "Bad CRC": understated,
    "compresses in this way": lambda: zipped(parts(), zipfile.ZIP_BZIP2),
    "5,000 parts": lambda: zipped(dict.fromkeys(map(str, range(5001)), b"")),
    "1,500,000 XML": lambda: inserted(SHEET, b"</row>", b"<c/>" * 10**7),
    "elements of styles": lambda: inserted(STYLES, b"</cellXfs>", b"<xf/>" * 10**6),
    "XML entities": lambda: inserted(SHEET, b"<worksheet", ENTITIES),
    "more than the limit of 500,000": lambda: inserted(SHEET, b"</sheetData>", WIDE_ROWS),
    "of 500,000 cells": lambda: inserted(SHEET, b"</sheetData>", b'<row r="999999999"/>'),
}
CAPPED = """
import resource, sys
import openpyxl, pandas
from dsgelib import DsgeError, read_data
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 250 * 10**6,) * 2)
resource.setrlimit(resource.RLIMIT_CPU, (30, 30))
for path in sys.argv[1:]:
    try:
        print(read_data(path).shape)
    except DsgeError as error:
        print(error)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="the caps are Linux's")
def test_files_past_the_limits_are_refused_under_a_cap_on_memory_and_time(tmp_path):
    paths = [tmp_path / str(number) for number in range(len(REFUSED))]
    for path, make in zip(paths, REFUSED.values(), strict=True):
        path.write_bytes(make())
    done = subprocess.run([sys.executable, "-c", CAPPED, *paths], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    for expected, said in zip(REFUSED, done.stdout.splitlines(), strict=True):
        assert expected in said


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (None, "cannot be opened"),
        (workbook()[:900], "not an xlsx workbook"),
        (zipped({"content.xml": b""}), "not an ods workbook"),
        (b"\xd0\xcf\x11\xe0", "not an xls workbook"),
        (b"MATLAB 5.0 MAT-file", r"\.mat file"),
        (b"<html><table><tr><td>1369", "web page"),
        (b"year x\n1369 1\n1370 2", "commas, semicolons or tabs"),
        ("دوره,تولید\n1369,1\n".encode() + b"1370,\xff2", "Row 3 has a damaged character"),
    ],
    ids=range(8),
)
def test_a_file_of_another_kind_is_named(tmp_path, content, message):
    path = tmp_path / "data.xlsx"
    if content:
        path.write_bytes(content)
    with pytest.raises(DataError, match=message):
        read_data(path)


def random_table(choose):
    quarterly, count = choose.random() < 0.7, choose.randint(3, 30)
    first = f"{choose.randint(1960, 2020)}" + f"Q{choose.randint(1, 4)}" * quarterly
    index = pd.period_range(first, periods=count, freq="Q" if quarterly else "Y", name="period")
    columns = {}
    for name in choose.sample(["gdp", "نرخ تورم", "oil, crude", 'a "b"', "M2", "=1+x"], 3):
        size, digits = 10 ** choose.randint(0, 8), choose.choice([0, 1, 2, 4])
        values = [round(choose.uniform(-size, size), digits) for _ in index]
        columns[name] = [np.nan if t > 1 and choose.random() < 0.1 else x for t, x in
                         enumerate(values)]  # fmt: skip
    return pd.DataFrame(columns, index)


def label(period, solar, spelling):
    if period.freqstr[0] != "Q":
        return str(period.year - 621 * solar)
    period -= solar  # the Iranian year starts in the second Gregorian quarter
    year, quarter = period.year - 621 * solar, period.quarter
    return spelling.format(y=year, q=quarter, m=3 * quarter)


def written(table, choose):
    solar, spelling = choose.randint(0, 1), choose.choice(["{y}Q{q}", "{y}:{q}", "{y}-{m:02}-28"])
    rows = [[label(period, solar, spelling), *row] for period, *row in table.itertuples()]
    rows = [["period", *table], *rows[:: choose.choice([1, -1])]]
    rows = choose.choice([[], [["Iran's accounts"], []]]) + rows
    rows += choose.choice([[], [[], ["Source: the central bank"]]])
    if choose.random() < 0.15:
        return workbook(
            [["" if x != x else f" {x}" if x == "=1+x" else x for x in r] for r in rows]
        )
    marks = choose.choice([".", ".,", ",", ",.", "/,", "٫٬", ", "])
    marks = str.maketrans({".": marks[0], "_": marks[1:]})
    digits, gap = choose.choice([{}, PERSIAN]), choose.choice(["", "NA", "-"])

    def typed(x):
        if isinstance(x, str):
            return x.translate(digits)
        return gap if np.isnan(x) else f"{x:_}".translate(marks).translate(digits)

    text = io.StringIO()
    writer = csv.writer(text, delimiter=choose.choice(",;\t"))
    writer.writerows([map(typed, row) for row in rows])
    return text.getvalue().encode(choose.choice(["utf-8", "utf-8-sig", "utf-16"]))


def test_a_table_that_is_written_is_read_back(tmp_path):
    path = tmp_path / "data"
    for seed in range(200):
        choose = random.Random(seed)
        table = random_table(choose)
        path.write_bytes(written(table, choose))
        pd.testing.assert_frame_equal(read_data(path), table, check_exact=True, obj=f"seed {seed}")


def mutated(content, choose, pieces):
    content = bytearray(content)
    for _ in range(choose.randint(1, 4)):
        at = choose.randrange(len(content))
        content[at : at + choose.randint(0, 9)] = choose.choice(pieces)
    return bytes(content)


def broken_text(choose):
    text = "\n".join(",".join(map(str, row)) for row in ROWS)
    return mutated(text.encode(), choose, [*map(str.encode, ',;\n"./-Q0۵( \t'), b"", b"\xff"])


def broken_sheet(choose, contents=parts()):  # noqa: B008
    sheet = contents[SHEET]
    at = choose.choice([i for i, byte in enumerate(sheet) if chr(byte).isdigit() and i > 300])
    new = choose.choice([b"", b"0", b"9" * 400, b"-", b"e999", b"<", b"nan", b"77"])
    return zipped(contents | {SHEET: sheet[:at] + new + sheet[at + 1 :]})


def broken_archive(choose, content=workbook()):  # noqa: B008
    changed = bytearray(content)
    changed[choose.randrange(len(changed))] = choose.randrange(256)
    return changed


@pytest.mark.filterwarnings("ignore::dsgelib.errors.DsgeWarning")
@pytest.mark.parametrize(
    ("broken", "tries"), [(broken_text, 400), (broken_sheet, 80), (broken_archive, 120)]
)
def test_a_mutated_file_gives_a_table_or_a_data_error(tmp_path, broken, tries):
    choose, path, tables = random.Random(0), tmp_path / "data", 0
    for _ in range(tries):
        path.write_bytes(broken(choose))
        with contextlib.suppress(DataError):
            frame = read_data(path)
            assert frame.index.is_monotonic_increasing and not np.isinf(frame.to_numpy()).any()
            tables += 1
    assert 0 < tables < tries
