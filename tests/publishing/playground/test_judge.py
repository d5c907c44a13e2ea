"""A sitting from the first question to the files of a class, with a program as the judge."""

import csv
import re
from itertools import permutations

import numpy as np
import pytest
from playwright.sync_api import expect
from scipy import stats

import pcbook

COUNTS = {"Cloud A": 50, "Cloud B": 80, "Cloud C": 40, "Cloud D": 64, "Cloud E": 44}


def still(page):
    """Stop the page's clock, and return its judge."""
    page.clock.install(time=0)
    page.clock.pause_at(3600)
    return page.locator("#pg-judge")


def press(part, name):
    part.get_by_role("button", name=name).press("Enter")


def watch(part):
    """Let one pair play, and count the dots of each cloud."""
    counts = []
    for _ in range(2):
        part.page.clock.run_for(1000)
        counts.append(part.locator(".pg-stage circle").count())
        part.page.clock.run_for(500)
    assert part.locator(".pg-stage circle").count() == 0
    return counts


def answer(part, stop):
    for _ in range(abs(stop)):
        part.page.keyboard.press("ArrowRight" if stop > 0 else "ArrowLeft")
    part.page.keyboard.press("Enter")


def rows_of(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_a_sitting_by_keyboard_on_a_phone(visit, playground_html, download, command, assert_usable):
    phone = {"width": 375, "height": 667}
    part = still(visit(playground_html, color_scheme="dark", viewport=phone))
    press(part, "Start with the clouds")
    answer(part, 0)  # too early to count
    expect(part.get_by_role("button", name="Next")).to_be_in_viewport(ratio=1)
    expect(part.locator(".pg-stage")).to_be_in_viewport(ratio=1)
    rng, seen, said = np.random.default_rng(0), [], []
    for k in range(20):
        expect(part.locator("#pg-count")).to_have_text(f"Question {k + 1} of 20")
        seen.append(watch(part))
        # This judge favours the second cloud.
        stop = round(8 * np.log(seen[-1][1] / seen[-1][0]) + 2 + rng.normal(0, 0.7))
        said.append(stop)
        answer(part, stop)
    assert sorted(map(tuple, seen)) == sorted(permutations(COUNTS.values(), 2))

    path = download(part)
    rows = rows_of(path)
    assert list(rows[0]) == ["judge", "first", "second", "ratio"]
    assert [[COUNTS[row["first"]], COUNTS[row["second"]]] for row in rows] == seen
    assert np.sign([1 - float(row["ratio"]) for row in rows]).tolist() == np.sign(said).tolist()
    result = command(path)
    assert result["method"] == "unbiased" and result["order_effect_test"]["p_value"] < 0.05
    expect(part.locator(".pg-order bdi")).to_have_text(result["ranking"])
    lead = part.locator(".pg-lead").inner_text()
    assert f"about {np.expm1(result['sigma']):.0%}" in lead
    assert f"second of a pair an extra {np.expm1(-result['order_effect']):.0%}" in lead

    assert "80 dots" not in part.text_content()
    press(part, "Reveal the truth")
    expect(part).to_contain_text("Cloud B: 80 dots")
    slope = stats.linregress(np.log([COUNTS[name] for name in result["labels"]]), result["u"]).slope
    expect(part).to_contain_text(f"slope {slope:.2f}")
    part.page.clock.resume()
    assert_usable(part)
    press(part, "Open in the grid")
    expect(part.page.locator("#pg-matrix .pg-order bdi")).to_have_text(result["ranking"])


def test_the_two_orders_of_a_pair_are_kept_apart(page):
    plans = page.evaluate(
        "[3, 4, 5, 6].flatMap((n) => Array(50).fill(n).map(Playground.questions.plan))"
    )
    for plan in plans:
        n = np.max(plan) + 1
        pairs = [frozenset(pair) for pair in plan]
        assert sorted(map(tuple, plan)) == list(permutations(range(n), 2))
        assert len(set(pairs[: len(pairs) // 2])) == len(pairs) // 2
        assert all(a != b for a, b in zip(pairs, pairs[1:], strict=False))


def test_named_items_need_no_sight_and_a_sitting_survives_a_reload(page, download, assert_usable):
    part = page.locator("#pg-judge")
    for text, cause in [("A\nB", "There are 2"), ("A\nB\na", "same name")]:
        part.get_by_label("Three to six items").fill(text)
        press(part, "Start with these items")
        expect(part.locator("#pg-items-note")).to_contain_text(cause)
    part.get_by_label("Three to six items").fill("<i>Tea</i>\n=Coffee\n007")
    press(part, "Start with these items")
    slider = part.get_by_role("slider")
    expect(slider).to_be_focused()
    expect(slider).to_have_accessible_name(re.compile(" against "))
    first, second = part.locator("[data-name=prompt] bdi").all_inner_texts()
    expect(part.locator("[data-name=spoken]")).to_contain_text(f"Left favours {first}")
    page.keyboard.press("ArrowRight")
    expect(slider).to_have_attribute("aria-valuetext", f"{second} is worth 2 times {first}")
    assert_usable(part)
    answer(part, 0)
    answer(part, 5)
    press(part, "Back")
    page.reload()
    press(part, "Go on from question 2")
    for _ in range(5):
        answer(part, -2)
    expect(part.get_by_text("Your results", exact=True)).to_be_focused()
    expect(part.get_by_role("button", name="Reveal the truth")).to_be_hidden()
    assert part.locator("i").count() == 0
    part.get_by_label("Your name in the file").fill("@me")
    rows = rows_of(download(part))
    assert [float(row["ratio"]) for row in rows] == [0.5, 3, 3, 3, 3, 3]
    assert {row["judge"] for row in rows} == {"'@me"}


def test_the_files_of_a_class_are_joined_with_students_as_clusters(
    page, visit, download, command, tmp_path
):
    names = ["=A1", "2", "Thé", "0.5"]
    page.get_by_label("Three to six items").fill("\n".join(names))
    page.get_by_role("button", name="Copy a link to these items").click()
    part = visit(page.get_by_label("Link to these items").input_value()).locator("#pg-judge")
    rng, files = np.random.default_rng(1), []
    for _ in range(4):
        press(part, "Start with these items")
        for stop in rng.integers(-2, 3, 12):
            answer(part, stop)
        files.append(download(part))
        press(part, "Judge again")
    assert sorted(tmp_path.glob("judge-*.csv")) == sorted(files) and len(set(files)) == 4
    joined = tmp_path / "class.csv"
    joined.write_bytes(b"".join(path.read_bytes() for path in files))

    result = command(joined, "--cluster", "judge")
    assert sorted(label.removeprefix("'") for label in result["labels"]) == sorted(names)
    # Everyone answered everything, so the interval is the t interval on the students' own scores.
    own = [pcbook.analyze(pcbook.read(path)).scores for path in files]
    for label, interval in zip(result["labels"], result["score_intervals"], strict=True):
        expected = stats.ttest_1samp([scores[label] for scores in own], 0).confidence_interval()
        assert interval == pytest.approx(expected)
