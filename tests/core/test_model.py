"""Consistency, decomposition and the paper's indicators, against literal definitions."""

from itertools import combinations, permutations, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from numpy.testing import assert_allclose

import pcbook


def matrices(reach=500):
    cells = st.integers(3, 7).flatmap(
        lambda n: arrays(int, (n, n), elements=st.integers(-reach, reach), fill=st.nothing())
    )
    return cells.map(lambda A: (A - np.diag(np.diag(A))) / 100)


def literal_ic2(E):
    return np.mean(
        [(E[i, k] - E[i, j] - E[j, k]) ** 2 for i, j, k in permutations(range(len(E)), 3)]
    )


def literal_ir2(E):
    return np.mean([(E[i, j] + E[j, i]) ** 2 for i, j in combinations(range(len(E)), 2)])


@given(matrices())
def test_indicators_equal_their_literal_sums(E):
    n = len(E)
    assert pcbook.ic2(E) == pytest.approx(literal_ic2(E), abs=1e-10)
    assert pcbook.ir2(E) == pytest.approx(literal_ir2(E), abs=1e-10)
    squares = (pcbook.triangle_defects(E) ** 2).sum()
    assert squares / (n * (n - 1) * (n - 2)) == pytest.approx(literal_ic2(E))


def test_indicators_keep_their_digits_under_a_large_consistent_part():
    E = pcbook.simulate(np.zeros(5), sigma=1)
    X = E + pcbook.score_matrix(pcbook.spaced_scores(5, 1e8))
    assert pcbook.ic2(X) == pytest.approx(literal_ic2(E), rel=1e-6)
    assert pcbook.ir2(X) == pytest.approx(literal_ir2(E), rel=1e-6)


@given(matrices())
def test_decomposition_is_the_least_squares_fit(X):
    n = len(X)
    i, j = np.nonzero(~np.eye(n, dtype=bool))
    centred = np.eye(n) - 1 / n
    design = np.hstack([centred[i] - centred[j], centred[i] + centred[j]])
    solution = np.linalg.lstsq(design, X[i, j], rcond=1e-10)[0]
    fit = pcbook.decompose(X)
    assert_allclose(np.r_[fit.u, fit.s], solution, atol=1e-10)
    assert_allclose(fit.fitted + fit.residual, X, atol=1e-10)
    assert_allclose(fit.K + fit.H, X, atol=1e-10)
    assert fit.order_effect == pytest.approx(X[i, j].mean(), abs=1e-10)
    assert not np.diag(fit.residual).any()


@given(matrices())
def test_projection_keeps_the_scores_and_leaves_the_deformation_in_the_residual(X):
    fit, projected = pcbook.decompose(X), pcbook.brutal_projection(X)
    assert pcbook.is_reciprocal(projected)
    assert pcbook.is_consistent(pcbook.consistencize(X))
    assert_allclose(pcbook.decompose(projected).u, fit.u, atol=1e-10)
    S = pcbook.structured_matrix(0 * fit.u, fit.s)
    assert_allclose(pcbook.brutal_residual(X), fit.residual + S, atol=1e-10)


@given(matrices())
def test_identities_between_the_calibrations(X):
    n, fit, v = len(X), pcbook.decompose(X), pcbook.variance_components(X)
    structured, brutal = (pcbook.calibrate(X, m) for m in ("structured", "brutal"))
    shift = 2 * (4 - n) * (fit.s @ fit.s) / (3 * n**2 * (n - 1))
    assert brutal.c - structured.c == pytest.approx(shift, abs=1e-10)
    from_H = (v.v_H or 0) * (n - 3) / (3 * (n - 1) * (n - 2))
    mu = fit.order_effect
    assert structured.sigma**2 == pytest.approx(v.v_K + mu**2 / 3 + from_H * (3 * n - 4), abs=1e-10)
    assert n * structured.c == pytest.approx(v.v_K - 2 * mu**2 / 3 + 2 * from_H, abs=1e-10)


@given(matrices(2))
def test_checks_agree_with_their_definitions(X):
    for A in (X, X - X.T, pcbook.score_matrix(X[0])):
        every_ranking = np.sign(pcbook.score_matrix(list(permutations(range(len(A))))))
        explained = (every_ranking == np.sign(A)).all(axis=(1, 2)).any()
        assert pcbook.is_admissible(A) == explained
        assert pcbook.is_consistent(A) == (literal_ic2(A) < 1e-20)
        assert pcbook.is_reciprocal(A) == (literal_ir2(A) < 1e-20)


def test_every_tournament_of_four_is_a_ranking_or_has_a_witness():
    rankings = {np.sign(pcbook.score_matrix(p)).tobytes() for p in permutations(range(4))}
    for signs in product([-1.0, 1.0], repeat=6):
        A = np.zeros((4, 4))
        A[np.triu_indices(4, 1)] = signs
        A = A - A.T
        cycle = pcbook.find_cycle(A)
        assert pcbook.is_admissible(A) == (A.tobytes() in rankings) == (cycle is None)
        if cycle:
            items = [int(label) - 1 for label in cycle]
            assert (A[items, np.roll(items, -1)] > 0).all()


def test_cycles_of_two_and_around_ties():
    assert pcbook.find_cycle([[0, 1, 1], [1, 0, 1], [-1, -1, 0]]) == ("1", "2")
    ring = np.roll(np.eye(4), 1, axis=1)
    items = [int(label) - 1 for label in pcbook.find_cycle(ring - ring.T)]
    assert len(items) == 4 and ring[items, np.roll(items, -1)].all()
    assert pcbook.find_cycle(np.zeros((3, 3))) is None


def test_the_gap_condition_is_sufficient_but_not_necessary(rng):
    u, s = rng.normal(size=(2, 2000, 4)) * [[[1]], [[0.1]]]
    enough, compatible = pcbook.gap_condition(u, s), pcbook.is_ranking_compatible(u, s)
    assert enough.any() and compatible[enough].all()
    assert compatible[~enough].any() and not compatible.all()


def test_the_papers_second_example():
    u, q = np.array([0.3, 0.12, -0.06, -0.36]), np.array([0.08, 0.03, -0.03, -0.08])
    assert pcbook.deformation_ratio(u, q) == pytest.approx(0.248, abs=5e-4)
    assert pcbook.impact_index(u, q) == pytest.approx(0.16 / 0.18)
    assert pcbook.gap_condition(u, 1.124 * q) and not pcbook.gap_condition(u, 1.125 * q)


def test_deformation_ratio_is_a_ratio_of_frobenius_norms(rng):
    u, s = rng.normal(1, 1, size=(2, 5))
    expected = np.linalg.norm(s[:, None] + s) / np.linalg.norm(u[:, None] - u)
    assert pcbook.deformation_ratio(u, s) == pytest.approx(expected)


@pytest.mark.parametrize("method", pcbook.CALIBRATIONS)
def test_a_batch_equals_its_matrices_one_by_one(method):
    X = pcbook.simulate(pcbook.spaced_scores(5), sigma=[0.1, 0.2, 0.3], size=2)
    batch = pcbook.calibrate(X, method)
    for index in np.ndindex(2, 3):
        one = pcbook.calibrate(X[index], method)
        assert_allclose([batch.sigma[index], batch.c[index]], [one.sigma, one.c])


def test_the_simulator_has_the_stated_moments():
    u, s = np.array([1, 0, -1]), np.array([0.2, -0.3, 0.1])
    X = pcbook.simulate(u, s, sigma=0.5, rho=-0.6, mu=0.4, size=100_000)
    assert X[:, 0, 1].mean() == pytest.approx(1 - 0.1 + 0.4, abs=0.01)
    expected = 0.25 * np.array([[1, -0.6, 0], [-0.6, 1, 0], [0, 0, 1]])
    assert_allclose(np.cov([X[:, 0, 1], X[:, 1, 0], X[:, 0, 2]]), expected, atol=0.005)
    assert not X[:, 1, 1].any()
    assert_allclose(pcbook.simulate(0 * u, sigma=2), 2 * pcbook.simulate(0 * u, sigma=1))


@pytest.mark.parametrize(("regime", "impact"), [("none", 0), ("moderate", 0.5), ("strong", 2)])
def test_regimes(regime, impact):
    u = pcbook.spaced_scores(8)
    s = pcbook.regime_deformation(u, regime)
    assert (s.sum(), pcbook.impact_index(u, s)) == pytest.approx((0, impact))


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"sigma": -1}, "sigma"),
        ({"rho": 1.5}, "rho"),
        ({"s": "wild"}, "regime"),
        ({"s": [1, 2]}, "3 entries"),
        ({"size": 0}, "size"),
        ({"rng": "x"}, "rng"),
    ],
)
def test_the_simulator_names_a_bad_argument(arguments, words):
    with pytest.raises(pcbook.InputError, match=words):
        pcbook.simulate([1, 0, -1], **arguments)


@pytest.mark.parametrize(
    ("diagonal", "advice"), [(1, "logarithms"), (0.5, "logits"), (2, "never compared with itself")]
)
def test_the_advice_on_a_diagonal_fits_its_value(diagonal, advice):
    with pytest.raises(pcbook.InputError, match=advice):
        pcbook.decompose(np.full((3, 3), diagonal))
