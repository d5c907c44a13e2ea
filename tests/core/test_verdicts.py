"""The thresholds of Definition 3.5, each crossed alone."""

import pytest

import pcbook


@pytest.mark.parametrize(
    ("u", "s", "small_ratio", "small_impact", "size"),
    [
        ([2, 0, -2], [0.1, 0, -0.1], True, True, "negligible"),
        ([2, 0, -2], [0.4, 0, -0.4], False, True, "moderate"),
        ([10, 9, -19], [0.3, 0, -0.3], True, False, "moderate"),
        ([10, 9, -19], [0.6, 0, -0.6], True, False, "influential"),
    ],
)
def test_negligible_needs_both_indices_small(u, s, small_ratio, small_impact, size):
    assert (pcbook.deformation_ratio(u, s) < 0.1) == small_ratio
    assert (pcbook.impact_index(u, s) < 0.5) == small_impact
    assert pcbook.deformation_size(u, s) == size
