"""A sheet with a filter on it is read whole, which older versions of openpyxl refused."""

import zipfile

import openpyxl

import pcbook

FILTER = (
    '<autoFilter ref="A1:C4"><filterColumn colId="0"><customFilters>'
    '<customFilter operator="notEqual" val=" "/></customFilters></filterColumn></autoFilter>'
)


def test_a_filter_that_leaves_out_blanks(tmp_path):
    book = openpyxl.Workbook()
    for row in [("first", "second", "margin"), ("A", "B", 1), ("B", "C", 2), ("C", "A", -3.5)]:
        book.active.append(row)
    book.save(tmp_path / "plain.xlsx")
    path, end = tmp_path / "filtered.xlsx", b"</sheetData>"
    with zipfile.ZipFile(tmp_path / "plain.xlsx") as plain, zipfile.ZipFile(path, "w") as filtered:
        for name in plain.namelist():
            filtered.writestr(name, plain.read(name).replace(end, end + FILTER.encode()))
    assert list(pcbook.read(path).value) == [1, 2, -3.5]
