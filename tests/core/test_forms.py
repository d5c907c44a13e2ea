"""Every public function gives one answer, whatever form its comparisons come in."""

import copy
import dataclasses
import inspect
import pickle
import sys

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose, assert_array_equal

import pcbook
from pcbook import Comparisons, InputError, Table, ahp, analyze, datasets, plots, robust, study

NAMES = ["Fir", "Ash", "Elm", "Oak", "Birch"]
IDS = [30, 1, 22, 7, 4]
X = pcbook.simulate([0.1, 0.4, -0.5, 0.2, -0.2], [0.1, 0, 0, -0.1, 0], sigma=0.4, mu=0.1, rng=3)
PAIRS = np.argwhere(~np.eye(5, dtype=bool))


def square(A, names=NAMES):
    return pd.DataFrame(A, names, names)


def long(A, names=NAMES):
    rows = [(names[i], names[j], A[i, j]) for i, j in PAIRS if not np.isnan(A[i, j])]
    return pd.DataFrame(rows, columns=["first", "second", "value"])


def as_data(A):
    return ahp.comparisons(A, NAMES) if A[0, 0] else Comparisons.from_matrix(A, NAMES)


# Each form of a matrix, additive or of ratios, with the names that it gives its items.
FORMS = {
    "array": (np.array, "12345"),
    "lists": (np.ndarray.tolist, "12345"),
    "unnamed frame": (pd.DataFrame, "12345"),
    "square frame": (square, NAMES),
    "columns shuffled": (lambda A: square(A)[sorted(NAMES)], NAMES),
    "labels in a column": (lambda A: square(A).reset_index(), NAMES),
    "named columns only": (lambda A: pd.DataFrame(A, columns=NAMES), NAMES),
    "nullable, empty diagonal": (lambda A: square(A).astype("Float64").mask(np.eye(5) > 0), NAMES),
    "numeric labels": (lambda A: pd.DataFrame(A, np.array(IDS, float), IDS), IDS),
    "long frame": (long, NAMES),
    "long frame of IDs": (lambda A: long(A, IDS)[["value", "first", "second"]], IDS),
    "Comparisons": (as_data, NAMES),
}


def drawn(plot):
    def draw(data, labels=None):
        ax = plot(data, labels, ax=Figure().subplots())
        ticks = [text.get_text() for text in ax.get_yticklabels() if ax.axison]
        cells = [np.nan_to_num(image.get_array().filled(0)) for image in ax.images]
        return ticks, cells, [text.get_text() for text in ax.texts if not cells]

    return draw


def fitted(data, labels=None):
    a = analyze(data, labels=labels)
    return a.labels, a.method, a.u, a.s, a.covariance


def observed(data, labels=None):
    found = ahp.comparisons(data, labels)
    return found.labels, found.scale, found.matrix()


def suggested(data, labels=None):
    return pcbook.next_comparisons(Comparisons.from_matrix(data, labels) if labels else data)


def grouped(data, labels=None):
    return pcbook.connected_groups(Comparisons.from_matrix(data, labels) if labels else data)


def decided(data, labels=None):
    data = analyze(ahp.comparisons(data, labels)) if labels else data
    decision = ahp.decide({"cost": 1}, {"cost": data}, size=20)
    return decision.labels, decision.draws


# These functions are tested through a call that gives something to compare.
WRAPPED = {
    pcbook.analyze: fitted,
    pcbook.next_comparisons: suggested,
    pcbook.connected_groups: grouped,
    plots.matrix: drawn(plots.matrix),
    plots.preference_graph: drawn(plots.preference_graph),
    ahp.comparisons: observed,
    ahp.aggregate: lambda data: ahp.aggregate([data, data]),
    ahp.decide: decided,
}


def takes_comparisons(function):
    first = list(inspect.signature(function).parameters)[:1]
    return set(first) & {"X", "E", "R", "data", "matrices", "criteria"}


FUNCTIONS = [
    function
    for module in (pcbook, ahp, robust, plots, study)
    for function in (getattr(module, name) for name in module.__all__)
    if inspect.isfunction(function) and takes_comparisons(function)
]


def assert_same(found, expected):
    if dataclasses.is_dataclass(expected):
        fields = [f.name for f in dataclasses.fields(expected) if not f.name.startswith("_")]
        found, expected = ([getattr(x, name) for name in fields] for x in (found, expected))
    if isinstance(expected, dict):
        found, expected = list(found.items()), list(expected.items())
    if isinstance(expected, list | tuple):
        for pair in zip(found, expected, strict=True):
            assert_same(*pair)
    elif isinstance(expected, float | np.ndarray):
        assert_allclose(found, expected, atol=1e-9)
    else:
        assert found == expected


def test_the_search_finds_the_functions():
    assert len(FUNCTIONS) > 30 and set(WRAPPED) <= set(FUNCTIONS)


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("function", FUNCTIONS, ids=lambda function: function.__name__)
def test_every_function_takes_every_form(function, form):
    A = np.exp(X) if ".ahp." in function.__module__ else X
    (convert, names), call = FORMS[form], WRAPPED.get(function, function)
    options = {"labels": list(names)} if "labels" in inspect.signature(call).parameters else {}
    assert_same(call(convert(A)), call(A, **options))


@pytest.mark.parametrize("function", [pcbook.decompose, robust.huber])
def test_a_list_is_a_stack_matched_by_label(function):
    frame, back = square(X), NAMES[::-1]
    fit = function([frame, frame.loc[back, back], long(X)[::-1], as_data(X)])
    assert fit.labels == tuple(NAMES)
    assert_allclose(fit.u, [function(X).u] * 4)


def test_judges_are_matched_by_label():
    R, back = square(np.exp(X)), NAMES[::-1]
    assert_allclose(ahp.aggregate([R, R.loc[back, back]]), R)
    with pytest.raises(InputError, match="'Ash' and 'Yew'"):
        ahp.aggregate([R, R.rename(index={"Ash": "Yew"}, columns={"Ash": "Yew"})])
    with pytest.raises(InputError, match="Matrix 3 has no labels"):
        ahp.aggregate([R, R.loc[back, back], R.to_numpy()])


@pytest.mark.parametrize("form", [square, long, as_data, lambda A: pcbook.decompose(A, NAMES)])
def test_labels_reorder_or_rename_and_never_swap_names(form):
    u = pd.Series(pcbook.decompose(X).u, NAMES)
    calls = [pcbook.decompose] + [analyze] * (not hasattr(form(X), "u"))
    for call in calls:
        assert_allclose(call(form(X), labels=sorted(NAMES)).u, u.sort_index())
        assert_allclose(call(form(X), labels="abcde").u, u)
        with pytest.raises(InputError, match="'Fir' to 'Ash'"):
            call(form(X), labels=["Ash", "Birch", "Elm", "Fir", "Oka"])


@pytest.mark.parametrize("names", [["A", "B", "C"], [3, 1, 2]])
def test_a_long_table_of_three_rows_is_not_a_matrix(names):
    a, b, c = names
    rows = [(a, b, 1.5), (b, c, -2.0), (a, c, 0.25)]
    found = analyze(pd.DataFrame(rows, columns=["first", "second", "value"]))
    assert found.labels == tuple(map(str, names))
    assert_allclose(found.u, analyze(Comparisons.from_rows(rows)).u)


@pytest.mark.parametrize("function", [pcbook.calibrate, robust.huber, ahp.consistency_index])
def test_a_function_of_a_complete_matrix_names_the_pair_at_fault(function):
    with pytest.raises(InputError, match="observed 2 times"):
        function(datasets.austria())
    with pytest.raises(InputError, match="'Fir' against 'Ash' is missing"):
        function(as_data(X).subset(slice(1, None)))


def test_ratios_asked_once_stand_for_a_reciprocal_matrix():
    R = ahp.reciprocal_part(np.exp(X))
    upper = np.where(np.triu(R), R, np.nan)
    for data in long(upper), ahp.comparisons(upper):
        assert ahp.consistency_ratio(data) == pytest.approx(ahp.consistency_ratio(R))


def test_ratios_are_not_taken_for_their_logarithms():
    with pytest.raises(InputError, match='scale="ratio"'):
        ahp.eigenvector_weights(Comparisons.from_rows(long(np.exp(X))))


@pytest.mark.parametrize(
    "rows",
    [
        [(1, 2.0, 0.5), (np.float32(2), "3", -1)],
        np.array([[1, 2, 0.5], [2, 3, -1]]),
        np.array([(1, 2, 0.5), (2, 3, -1)], dtype="i,i,f"),
        pd.DataFrame({"a": [1, 2], "b": [2.0, 3.0], "x": [0.5, -1]}),
        pd.DataFrame({"Value": [0.5, -1], "second": [2, 3], "first": [1, 2]}),
    ],
)
def test_rows_keep_numeric_ids(rows):
    data = Comparisons.from_rows(rows)
    assert (data.labels, data.value.tolist()) == (("1", "2", "3"), [0.5, -1])
    assert Comparisons.from_rows(rows, np.array([3.0, 2.0, 1.0])).first.tolist() == [2, 1]


def test_rows_keep_names_that_only_look_odd():
    assert Comparisons.from_rows([(0.5, 1.0, 1), (1, "None", 1)]).labels == ("0.5", "1.0", "None")


@pytest.mark.parametrize("name", [None, np.nan, np.float32("nan"), pd.NA, pd.NaT, " "])
def test_a_missing_name_is_not_an_item(name):
    rows = [("A", "B", 1), ("B", name, 2)]
    for form in rows, pd.DataFrame(rows):
        with pytest.raises(InputError, match="Comparison 2 has no second item"):
            Comparisons.from_rows(form)


@pytest.mark.parametrize(
    ("rows", "message"), [([], "no comparisons"), (long(X).assign(day=1), "pcbook.read")]
)
def test_other_rows_are_refused(rows, message):
    with pytest.raises(InputError, match=message):
        Comparisons.from_rows(rows)


@pytest.mark.parametrize("data", [square(X), square(X)[sorted(NAMES)], as_data(X)])
def test_a_table_keeps_the_labels_of_a_matrix(data):
    assert_same(Table.from_matrix(data), Table.from_matrix(X, NAMES))


def test_a_table_iterates_and_becomes_a_frame(monkeypatch):
    a = analyze(square(X))
    frame = a.table().to_frame()
    assert tuple(frame["item"]) == a.ranking and len(a.table()) == 5
    assert frame.to_dict("records") == list(a.table())
    assert_array_equal(frame["score"], np.sort(a.u)[::-1])
    assert Table.from_matrix(frame.set_index("item")[["score"]])["item"] == a.ranking
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(ImportError, match="needs pandas"):
        a.table().to_frame()


def used(a):
    a.summary(), a.law.rank_probabilities(), a.law.most_probable(2)
    return a


RESULTS = {
    "data": datasets.first_names_answers,
    "analysis": lambda: used(analyze(X)),
    "pooled": lambda: used(analyze(datasets.austria("2015-10-01"))),
    "outcomes": lambda: used(analyze(datasets.first_names_answers())),
    "summary": lambda: analyze(X).summary(),
    "law": lambda: used(analyze(X)).law,
    "table": lambda: pcbook.compare_methods(X),
    "decomposition": lambda: pcbook.decompose(X),
    "calibration": lambda: pcbook.calibrate(X),
    "huber": lambda: robust.huber(X),
    "decision": lambda: ahp.decide({"x": 1}, {"x": analyze(X)}, size=20),
    "run": lambda: study.run(4, 0.1, 0, "none", replicates=5).versus(method="brutal"),
    "coverage": lambda: study.coverage(4, replicates=5),
    "reliability": lambda: study.reliability([0.2, 0, -0.2], replicates=50),
    "error": lambda: pcbook.DisconnectedError("Two groups.", ["AB", "CD"]),
}


@pytest.mark.parametrize("kind", RESULTS)
def test_results_pickle_and_copy(kind):
    result = RESULTS[kind]()
    for twin in pickle.loads(pickle.dumps(result)), copy.deepcopy(result):
        assert (type(twin), repr(twin)) == (type(result), repr(result))
        for name in "groups", "sections":
            assert getattr(twin, name, None) == getattr(result, name, None)


def test_reciprocals_may_be_typed_to_two_decimals():
    exact = 3.0 ** -np.sign(np.subtract.outer(range(5), range(5)))
    typed = exact.round(2)
    assert ahp.consistency_ratio(typed) == pytest.approx(ahp.consistency_ratio(exact), abs=0.01)
    assert_allclose(ahp.eigenvector_weights(typed), ahp.eigenvector_weights(exact), atol=0.002)
    a, b = (analyze(ahp.comparisons(R)) for R in (typed, exact))
    assert_same([a.u, a.order_effect_test, a.outlier], [b.u, b.order_effect_test, b.outlier])
