"""The names that people and programs give to columns."""

import re
from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

from msm_core.data.naming import WEIGHTS, WORD, words
from msm_core.runtime.errors import InputError, listing


def _pairs(text: str) -> list[tuple[str, ...]]:
    return [tuple(pair.split(">")) for pair in text.split()]


def _set(text: str) -> frozenset[str]:
    return frozenset(text.split())


# Names of the two endpoints, best first. The sure ones are no likely ids.
_SURE = _pairs(
    "source>target from>to src>dst src>dest src>tgt src>trg src>target source>destination "
    "source>dest source>dst origin>destination origin>dest origin>target sender>receiver "
    "sender>recipient ego>alter quelle>ziel von>nach origen>destino origem>destino "
    "source>cible bron>doel fuente>destino source>to from>target"
)
_LIKELY = _pairs(
    "u>v source>sink parent>child follower>followee follower>followed follower>following "
    "citing>cited caller>callee nominator>nominee subject>object regulator>target"
)
# These name other things too, such as times, so they count in the first columns only.
_LEADING = _pairs("start>end i>j head>tail row>col row>column left>right first>second")
# A program's own marks, which go before any name: Neo4j's, and those of Network Canvas, whose
# columns from and to start anew in each interview.
_MARKED = [
    (r".*:start.?id ?(\(.*\))?", r".*:end.?id ?(\(.*\))?"),
    (r"network.?canvas.?source.?uuid", r"network.?canvas.?target.?uuid"),
]
_SIDES = _SURE + _pairs("start>end begin>end orig>dest o>d dep>arr departure>arrival prev>next")
_STATIONS = _set("stop station junction intersection airport")
_STOPS = _STATIONS | _set("point zone taz tract block area place location site port code geoid")
_COUNTS = _pairs("1>2 a>b one>two 0>1 i>j u>v x>y")
_THINGS = _set(
    "node vertex id user person name actor author character gene protein item member student "
    "employee agent account page entity word city country interactor participant individual "
    "endpoint v x var col column field n knoten nodo"
)
_FILLERS = _THINGS | _set("ids nodes key index idx no nr number numeric")
_ID_WORDS = _FILLERS - {"x"} | {"nodeid"}
_LABELS = _set("label name")
_ROLES = _set(
    "friend contact colleague partner mentor mentee trainee manager advisor advisee teacher "
    "neighbor neighbour respondent follower leader supervisor buyer seller supplier customer "
    "hashtag tag mention coauthor source target from to sender receiver recipient boss parent "
    "nominator nominee"
)
_NOMINEES = _set(
    "friend friendship bestfriend nominee nomination nominated nom alter contact colleague peer "
    "partner advice adviser advisor mentor neighbor neighbour choice tie knows target recipient "
    "follows connection link coauthor collaborator confidant amigo ami freund"
)
_TIMES = _set("time timestamp date year t ts datetime")
_PROPERTIES = WEIGHTS | _set(
    "type label layer probability prob p time timestamp date year interaction relation "
    "relationship sign directed kind"
)
_IDS = _set("id ids node nodeid vertex key name label user userid username index identifier")
_IDS |= {"respondent"}
_PLACES = _set("country county state district school college site")
_GROUPINGS = _set(
    "gender sex group region category class team department age color colour community cluster "
    "ethnicity race type role party status dept grade religion caste village homeroom cohort"
)


class Endpoints(NamedTuple):
    source: int
    target: int
    sure: bool


def endpoint_columns(names: Sequence[str]) -> Endpoints | None:
    """The two columns whose names mark them as the ends of an edge."""
    for marks in _MARKED:
        found = [[i for i, n in enumerate(names[:200]) if re.fullmatch(m, n, re.I)] for m in marks]
        if all(found):
            return Endpoints(found[0][0], found[1][0], True)
    split = [words(name) for name in names[:200]]
    bare: dict[str, int] = {}
    # "Source" goes before "Source Id", and that before "Source Name".
    for i in sorted(range(len(split)), key=lambda i: (len(split[i]), "name" in split[i])):
        rest = [word for word in split[i] if word not in _ID_WORDS]
        if len(rest) == 1 or len(split[i]) == 1:
            bare.setdefault((rest or split[i])[0], i)
    for source, target in _SURE:
        if source in bare and target in bare:
            return Endpoints(bare[source], bare[target], True)
    if numbered := _numbered(split):
        return numbered
    lead = next((i for i, n in enumerate(names) if not (is_index_name(n) or is_time(n))), 0)
    for source, target in _LIKELY:
        if source in bare and target in bare:
            return Endpoints(bare[source], bare[target], False)
    if sided := _sided(split):
        return sided
    for source, target in _LEADING:
        if max(bare.get(source, 200), bare.get(target, 200)) <= min(
            lead + 1 + (source == "i"), 199
        ):
            return Endpoints(bare[source], bare[target], False)
    return None


def _sided(split: list[tuple[str, ...]]) -> Endpoints | None:
    """Names that differ in their side alone, such as `from_stop_id, to_stop_id`."""
    found = []
    for (i, name), (first, second) in product(enumerate(split), _SIDES):
        if first in name and (partner := tuple(second if w == first else w for w in name)) in split:
            stem = set(name) - {first}
            place = not stem.isdisjoint(_STOPS) and stem <= _STOPS | _ID_WORDS
            if place or ("id" in stem and stem.isdisjoint(_GROUPINGS)):
                found.append((not place, "id" not in stem, "name" in stem, i, split.index(partner)))
    # After `employee, boss`, such columns describe the two.
    roles = _ROLES.difference(*_SIDES)
    people = any(roles & {*name} and {*name} <= roles | _FILLERS for name in split[1:2])
    return Endpoints(*min(found)[3:], True) if found and not people else None


def _numbered(split: list[tuple[str, ...]]) -> Endpoints | None:
    """Names such as `node1, node2` and `Person A, Person B`."""
    for i, name in enumerate(split):
        if len(name) < 2:
            continue
        for first, second in _COUNTS:
            partner = tuple(second if word == first else word for word in name)
            stem = [word for word in name if word != first]
            wordy = len("".join(stem)) > 1 or first.isdigit()
            if (
                partner != name
                and partner in split
                and wordy
                and stem
                and set(stem) <= _FILLERS | _STATIONS
            ):
                return Endpoints(i, split.index(partner), False)
    return None


def is_index_name(name: str) -> bool:
    """Whether a column of this name may hold nothing but row numbers."""
    return is_unnamed(name) or " ".join(words(name)) in (
        *("index", "id", "row", "no", "nr", "x", "key", "edge", "suid"),
        *("edge id", "row id", "rowid", "row number", "row names", "level 0"),
    )


def is_unnamed(name: str) -> bool:
    return re.fullmatch(r"#?|Unnamed: \d+(\.\d+)?|\.\.\.\d+", name) is not None


def are_default_names(names: Sequence[str]) -> bool:
    """Whether these are what R calls columns that have no names: V1, V2 and so on."""
    stem = r"(?i)(v|x|var|col|column|\.\.\.)[ _]?"
    return all(re.fullmatch(f"{stem}{i + 1}", name) for i, name in enumerate(names))


def is_id_name(name: str) -> bool:
    split = words(name)
    return bool(split) and (
        split[-1] in ("id", "geoid", "osmid", "fips")
        or set(split) <= _IDS | _THINGS - _set("x v n")
    )


def is_key(name: str) -> bool:
    """Whether the name says outright that the column identifies its rows, as `pupil_id` does."""
    return not _set("id name label node vertex").isdisjoint(words(name)[-1:])


def is_time(name: str) -> bool:
    return bool(words(name)) and set(words(name)) <= _TIMES | {"stamp", "step"}


def is_bookkeeping(name: str) -> bool:
    """Whether a survey tool adds the column, as KoboToolbox does `_index` and REDCap its own."""
    tools = "_(id|uuid|index|status|submi.*|_version__)|redcap_.*|.*_complete|deviceid|instanceid"
    return re.fullmatch(tools, name.lower()) is not None


def is_nomination(name: str) -> bool:
    """Whether the name asks for other people, as `friend2` and `Who are your contacts?` do."""
    split = {form for word in words(name) for form in (word, word.removesuffix("s"))}
    about = _GROUPINGS | WEIGHTS | _set("n num number many total closeness often")
    return not split.isdisjoint(_NOMINEES) and split.isdisjoint(about)


def heads_a_survey(names: Sequence[str]) -> bool:
    """Whether the names are those of a respondent and of nominations, as in `name, friends`."""
    askers = [i for i, name in enumerate(names[:200]) if is_id_name(name) or is_key(name)]
    return bool(askers) and any(map(is_nomination, names[askers[0] + 1 : 200]))


def is_grouping(name: str) -> bool:
    return name.casefold() in _GROUPINGS


def is_personal(name: str) -> bool:
    """Whether the name is that of something which people have, and edges do not."""
    return set(words(name)) - {"group"} in ({"gender"}, {"sex"}, {"age"}, {"ethnicity"})


def is_trait(name: str) -> bool:
    """Whether the name is that of something a node has, as `age_group` and `Label` are."""
    named = not (_GROUPINGS | _PLACES).isdisjoint(words(name)) and words(name)[-1] != "id"
    return named or words(name) in (("label",), ("name",))


def is_property(name: str) -> bool:
    """Whether the name is that of something an edge has, and so not of an endpoint."""
    split = [word for word in words(name) if word != "edge"]
    return len(split) == 1 and split[0] in _PROPERTIES


def is_role(name: str) -> bool:
    """Whether the name says what a node is, as `person` and `friend` do."""
    return len(name) > 1 and bool(words(name)) and set(words(name)) <= _ROLES | _FILLERS


def is_label(name: str) -> bool:
    return bool(_LABELS & set(words(name)))


def side_words(source: str, target: str) -> list[tuple[tuple[str, ...], tuple[str, ...]]]:
    """The pairs of words that can tie a column to one endpoint, as in `source_age`."""
    ends = words(source), words(target)
    own = tuple(tuple(word for word in end if word not in ("id", "name")) for end in ends)
    usual = [((a,), (b,)) for a, b in _SURE + _COUNTS]
    # In "Person 2, Person 1" the numbers run against the edge.
    usual = [(b, a) if b[0] in ends[0] and a[0] in ends[1] else (a, b) for a, b in usual]
    return [pair for pair in [ends, (own[0], own[1]), *usual] if all(pair)]


def without_words(name: str, dropped: tuple[str, ...]) -> str | None:
    """The name, as it is spelled, less these words at its start or end; None if it lacks them."""
    spans = list(WORD.finditer(name[:100]))
    found = tuple(span[0].casefold() for span in spans)
    if len(found) > len(dropped) and found[: len(dropped)] == dropped:
        return name[spans[len(dropped)].start() :].removesuffix(")" * ("(" in name[:20]))
    if len(found) > len(dropped) and found[-len(dropped) :] == dropped:
        return name[: spans[-len(dropped) - 1].end()]
    return None


def distinct_names(cells: Sequence[str], width: int) -> list[str]:
    """A name for each of `width` columns, no two alike."""
    names: dict[str, None] = {}
    for i in range(width):
        name = (cells[i] if i < len(cells) else "") or f"column {i + 1}"
        while name in names:
            name = f"{name} ({i + 1})"
        names[name] = None
    return list(names)


def find_column(wanted: str, names: Sequence[str]) -> int:
    """The column that the user means by a name, in any case, or by a position from 1."""
    for spelling in (str, str.casefold):
        for i, name in enumerate(names):
            if spelling(name) == spelling(wanted.strip()):
                return i
    if re.fullmatch(r"[0-9]{1,6}", wanted) and 1 <= int(wanted) <= len(names):
        return int(wanted) - 1
    raise InputError(f"There is no column {wanted!r}. Columns: {listing(names)}.")
