"""The spellings of a number."""

import pytest

from pcbook import AmbiguousInputError, InputError


def table(*cells, separator="\t"):
    rows = [("first", "second", "value"), *(("A", "B", f'"{cell}"') for cell in cells)]
    return "\n".join(map(separator.join, rows))


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ("+2", 2), (".5", 0.5), ("5.", 5), ("1E-3", 0.001), ("1,5e2", 150), ("−0,25", -0.25),
        ("– 3", -3), ("3-", -3), ("(0.2)", -0.2), ("１．５", 1.5), ("-1/4", -0.25), ("1 1/2", 1.5),
        ("1½", 1.5), ("¼", 0.25), ("'1/4", 0.25), ("=1/4", 0.25), ("1 / 2.5", 0.4),
        ("12.5%", 0.125),
        ("1,234.5", 1234.5), ("1.234,5", 1234.5), ("1\u202f234,5", 1234.5), ("1'234", 1234),
        ("1,234,567", 1234567), ("0,123", 0.123), ("1.234", 1.234),
    ],
)  # fmt: skip
def test_spellings(read, cell, value):
    assert read(table(cell), scale="additive").value[0] == pytest.approx(value)


@pytest.mark.parametrize(
    "cell",
    [
        "03-Jan", "3-janv.", "03. Jan", "Jan-00", "1-Mar", "1月3日", "03.янв", "1/3/2024",
        "2024-01-03", "2024-01-03 00:00:00", "01/03", "02-01", "1:03", "01:03:00", "1:03 AM",
    ],
)  # fmt: skip
def test_dates_are_refused(read, cell):
    with pytest.raises(InputError, match="C3.*into a date"):
        read(table("-1", cell))


@pytest.mark.parametrize(
    "cell", ["1_0", "10²", "1.2.3", "--1", "2 (aet)", "1/0", "inf", "0x10", "1 2", "TRUE"]
)
def test_what_only_resembles_a_number_is_refused(read, cell):
    with pytest.raises(InputError, match="Cell C3"):
        read(table("-1", cell))


@pytest.mark.parametrize(
    ("cell", "other", "value"),
    [
        ("1,234", "0,5", 1.234),
        ("1,234", "2,345.5", 1234),
        ("1.234", "0.5", 1.234),
        ("1.234", "2.345,5", 1234),
    ],
)
def test_the_other_numbers_settle_a_separator(read, cell, other, value):
    assert read(table(cell, other, separator=";"), scale="additive").value[0] == value


@pytest.mark.parametrize(
    ("cell", "other", "separator"),
    [("1,234", "-7", ","), ("1,234", "0.5", ","), ("1.234", "0,5", "\t"), ("1.234", "-7", ";")],
)
def test_an_unsettled_separator_is_not_guessed(read, cell, other, separator):
    with pytest.raises(AmbiguousInputError, match="C2.*decimals or thousands"):
        read(table(cell, other, separator=separator), scale="additive")
