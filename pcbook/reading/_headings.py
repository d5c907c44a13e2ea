"""What the headings of a long table say about its columns. A new heading is a new word here."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Literal, NamedTuple

from ..comparisons import Scale
from ._labels import key, tidy

Role = Literal["items", "ids", "scores", "counts", "other"]
# What tells two sides apart: only their order, the venue, who won, whose record it is, or a name.
Family = Literal["order", "venue", "result", "subject", "name"]


class Sides(NamedTuple):
    """The words for the first and for the second side of a comparison, each separated by spaces."""

    first: str
    second: str
    family: Family


SIDES = (
    Sides("first 1st", "second 2nd", "order"),
    Sides("1 one", "2 two", "order"),
    Sides("a", "b", "order"),
    Sides("home h host heim", "away a visitor visiting visitors v road guest gast", "venue"),
    Sides(
        "winner winning w win wins won victor chosen preferred better",
        "loser losing l lose loss losses lost defeated beaten rejected worse opponent",
        "result",
    ),
    Sides("team player for", "opponent opp opposition against", "subject"),
    Sides("left l", "right r", "name"),
    Sides("white w", "black b", "name"),
    Sides("red r", "blue b", "name"),
    Sides("i", "j", "name"),
    Sides("x", "y", "name"),
    Sides("0", "1", "name"),
    Sides("row", "column col", "name"),
    Sides("from source", "to target", "name"),
)

# Words that may stand beside a side in the heading of a column of items.
_ITEMS = (
    "team|club|side|item|player|name|id|model|system|option|alternative|criterion|object|stimulus"
    "|product|candidate|var|level|image|photo|treatment|fighter|tie|neutral"
)
_SCORES = "scores?|goals?|points|pts|runs|tore"
_STEMS: dict[Role, str] = {
    "items": "",
    "scores": f"(?:ft |final )?(?:{_SCORES})",
    "counts": "(?:n |num |times |is )?(?:chosen|preferred|winner|wins?|won|votes?|counts?)|n",
}
_ABBREVIATED = {
    "fthg": "home goals", "ftag": "away goals", "hg": "home goals", "ag": "away goals",
    "gf": "goals for", "ga": "goals against", "pf": "points for", "pa": "points against",
}  # fmt: skip
# "hometeam" and "Wscore" are two words each.
_JOINED = re.compile(rf"\b(home|away|visitor|[hvwla])(team|name|{_SCORES})\b")

_WINNER = (
    "winner|winning|wins?|won|victor|preferred|favou?red|prefers?|chosen|choice|selected|selection|picked"
    "|pick|better|more important|verdict|decision|gewinner|sieger|vainqueur|gagnant|ganador"
)
_OUTCOME = "result|outcome|res|ftr|score|wl|w l"
_INTENSITY = "intensity(?: .*)?|importance|(?:saaty )?scale(?: 1 9)?"
# Each kind of column, with a pattern for all the words of its heading.
HEADINGS = {
    "value": "values?|result|score|ft|judge?ment|comparison|preference|rating|outcome|response"
    "|x|xij|score ft|(?:ft|final) score",
    "size": f"{_INTENSITY}|strength|degree|magnitude|amount|how much(?: .*)?|(?:won )?by|value",
    "intensity": _INTENSITY,
    "score": rf"(?:\w+ )?(?:{_SCORES}|g)(?: \w+)?",
    "winner": rf"(?:(?:the|match|game) )?(?:{_WINNER})(?: (?:{_ITEMS}))*",
    "loser": rf"(?:loser|losing|lost|rejected|worse)(?: (?:{_ITEMS}))*",
    "outcome": _OUTCOME,
    # These say who won only if the cells agree.
    "verdict": rf"(?!toss )(?:.* )?(?:{_WINNER}|{_OUTCOME}|preference|judge?ment|vote|label|answer"
    "|response)(?: .*)?|values?|comparison|rating",
    "draws": r"(?:(?:n|num|is|winner) )?(?:ties?|tied|draws?|drawn|undecided|no preference)",
    "tally": "wins?|won",
    "frequency": "n|counts?|freq|frequency|times|wins|votes",
    "cluster": r"(?:\w+ )?(?:judge|respondent|rater|annotator|assessor|evaluator|reviewer|expert"
    "|participant|subject|panell?ist|voter|worker|user|student|observer|listener|person|prompt"
    "|question|query|instruction)(?: ?(?:id|name|no|number|index|idx|code|text))?",
    # Numbers that are never the comparison, and others that are not unless they have both signs.
    "odds": r"(?:.* )?(?:odds|moneyline|spread|handicap)(?: .*)?",
    "label": r"(?:.* )?(?:id|index|idx|no|nr|number|row|unnamed|round|week|wk|matchday|turn|trial"
    "|game|match|year|season|date|day|month|time|timestamp|tstamp|seconds|minutes|duration|rt|age"
    "|attendance|seed|rank|elo|order|block|session|group)(?: \\d+)?",
}
_SCALES: dict[Scale, str] = {
    "additive": r"(?:.* )?(?:diff|difference|margin|logit)|log ?(?:ratio|odds)",
    "ratio": "ratios?",
    "probability": "(?:win )?(?:prob|probability|proportion)",
}


class Pair(NamedTuple):
    """Two columns whose headings differ only in their side, such as home_team and away_team."""

    first: int
    second: int
    sides: Sides
    stem: str

    @property
    def role(self) -> Role:
        """What the rest of the heading says that the columns hold."""
        rest = " ".join(word for word in self.stem.split() if not re.fullmatch(_ITEMS, word))
        if rest and self.stem.endswith(" id"):
            return "ids"
        return next((role for role, stems in _STEMS.items() if re.fullmatch(stems, rest)), "other")


@lru_cache(maxsize=1 << 12)
def words(heading: str) -> tuple[str, ...]:
    """Split "HomeTeam", "home_team", "WTeamID" and "team1" into words."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})", " ", tidy(heading))
    found = re.findall(r"[^\W\d_]+|\d+", _ABBREVIATED.get(key(heading)) or key(spaced))
    return tuple(_JOINED.sub(r"\1 \2", " ".join(found)).split())


def says(heading: str, *kinds: str) -> bool:
    """Whether a heading is a usual name for one of these kinds of column."""
    return any(re.fullmatch(HEADINGS[kind], " ".join(words(heading))) for kind in kinds)


def find_pairs(headings: Sequence[str]) -> list[Pair]:
    """List the pairs of columns that have the same heading on opposite sides."""
    parts = [words(heading) for heading in headings]
    pairs = []
    for sides in SIDES:
        left, right = (
            [
                (c, " ".join(word for word in part if word != side))
                for c, part in enumerate(parts)
                for side in names.split()
                if side in part
            ]
            for names in (sides.first, sides.second)
        )
        pairs += [Pair(a, b, sides, x) for a, x in left for b, y in right if x == y and a != b]
    return pairs


def named_scale(heading: str) -> Scale | None:
    """Return the scale that a heading such as "ratio" or "goal difference" names."""
    phrase = " ".join(words(heading))
    return next((scale for scale, names in _SCALES.items() if re.fullmatch(names, phrase)), None)


def names_value(heading: str) -> bool:
    """Whether a heading is a usual name for the column of values."""
    return says(heading, "value") or named_scale(heading) is not None
