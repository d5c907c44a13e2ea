"""Tables of margins stay readable without flags, and tables of codes never pass for them."""

import itertools

import numpy as np
import pandas as pd
import pytest

import pcbook
from pcbook import AmbiguousInputError

NAMES = np.array(["Ash", "Birch", "Cedar", "Elm", "Fir", "Oak"])


def games(rng, n, design, repeats=1):
    """Draw two lists of items, and by how much the first leads."""
    every = itertools.permutations if design == "both orders" else itertools.combinations
    i, j = np.array([*every(range(n), 2)] * repeats).T
    u = np.linspace(1, -1, n) if design == "best first" else rng.normal(size=n)
    z = u[i] - u[j] + rng.normal(scale=0.2, size=len(i))
    if design == "winner first":
        i, j, z = np.where(z < 0, j, i), np.where(z < 0, i, j), abs(z)
    return NAMES[i], NAMES[j], z


@pytest.mark.parametrize("design", ["best first", "winner first", "one order", "both orders"])
@pytest.mark.parametrize("heading", ["value", "score", "result", "gd"])
def test_small_whole_margins_are_read_as_they_stand(design, heading):
    rng, tried = np.random.default_rng(0), 0
    for n in (3, 4, 5, 6) * 4:
        a, b, z = games(rng, n, design)
        x = np.round(z).astype(int)
        if x.min() < 0 or x.min() == 0 < x.max() - 1:  # otherwise nothing shows the scale
            data = pcbook.read(pd.DataFrame({"first": a, "second": b, heading: x}))
            assert data.value.tolist() == x.tolist()
            tried += 1
    assert tried >= 4


@pytest.mark.parametrize("codes", [(1, 2, 0), (0, 1, 2), (0, 2, 1), (3, 0, 1), (2, 0, 0)])
@pytest.mark.parametrize(("design", "repeats"), [("one order", 1), ("both orders", 2)])
def test_codes_draw_a_question_or_in_a_short_list_a_warning(codes, design, repeats):
    rng = np.random.default_rng(0)
    for n in (4, 5, 6) * 2:
        a, b, z = games(rng, n, design, repeats)
        x = np.select([z > 0.3, z < -0.3], codes[:2], codes[2])
        try:
            data = pcbook.read(pd.DataFrame({"a": a, "b": b, "result": x}))
        except AmbiguousInputError:
            continue
        assert design == "one order"
        assert "--codes" in " ".join(data.warnings) or len({*x}) == 1


@pytest.mark.parametrize(
    ("header", "rows", "options", "values"),
    [
        ("a,b,gd,winner", "P,Q,2,P P,R,-3,R Q,R,1,Q", {}, [2, -3, 1]),
        ("a,b,final,winner", "P,Q,3-1,P P,R,0-3,R Q,R,1-1,draw", {}, [2, -3, 0]),
        ("winner,loser,lead", "P,Q,2 R,P,3 Q,R,0", {}, [2, 3, 0]),
        ("winner,loser,margin", "P,Q,0 R,P,3 Q,R,0", {}, [0, 3, 0]),
        ("winner,loser,win_rate", "P,Q,75% R,P,80%", {}, np.log([3, 4])),
        ("home,away,margin,venue", "P,Q,2,P R,P,3,R Q,R,1,Q", {}, [2, 3, 1]),
        ("a,b,odds ratio", "P,Q,2 R,P,0.5", {"scale": "ratio"}, np.log([2, 0.5])),
        ("a,b,y,notes", "P,Q,0,late P,R,4, Q,R,12,", {}, [0, 4, 12]),
    ],
)
def test_a_spare_column_does_not_displace_the_only_numbers(read, header, rows, options, values):
    data = read("\n".join([header, *rows.split()]), **options)
    assert data.outcomes is None and data.value == pytest.approx(values)
