"""The sliders, and what the page's text says of them."""

import json

import numpy as np
import pytest

import pcbook


@pytest.fixture
def part(page):
    return page.locator("#pg-simulate")


def slide(part, **values):
    for name, value in values.items():
        part.locator(f"[data-name={name}]").fill(str(value))


def chances(part):
    texts = part.locator(".pg-methods td:last-child").all_inner_texts()
    return dict(zip(pcbook.METHODS, texts, strict=False))


def scores(part):
    return part.locator(".pg-scores").inner_text()


def test_the_picture_is_of_the_truth_that_the_text_describes(part):
    part.get_by_role("combobox", name="Items").select_option("8")
    slide(part, tau=1.37, sigma=0.43, mu=-0.11)
    u = pcbook.spaced_scores(8, 0.2)
    s = 1.37 * np.linspace(0.1, -0.1, 8)
    assert pcbook.impact_index(u, s) == pytest.approx(1.37)
    Z = np.array(json.loads(part.locator("[data-name=firstDraw]").text_content()))[:8, :8]
    X = (pcbook.structured_matrix(u, s) - 0.11 + 0.43 * Z) * (1 - np.eye(8))
    expected = pcbook.compare_methods(X)["P(ranking)"]
    assert list(chances(part).values()) == [f"{p:.3f}" for p in expected]


def test_the_noise_is_held_until_a_new_draw(part):
    start = scores(part)
    slide(part, sigma=0.5)
    assert scores(part) != start
    slide(part, sigma=0.2)
    assert scores(part) == start
    part.get_by_role("button", name="New draw").click()
    assert scores(part) != start


def test_what_to_see(part):
    start, before = scores(part), chances(part)
    slide(part, tau=3)
    after = chances(part)
    assert float(after["brutal"]) > float(before["brutal"])
    assert float(after["brutal-independent"]) < float(before["brutal-independent"])
    for mu in (-0.5, 0.5):
        slide(part, mu=mu)
        assert chances(part)["structured"] == "none"
        assert (scores(part), chances(part)["unbiased"]) == (start, before["unbiased"])
