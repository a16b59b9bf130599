"""Nominations, tables of all pairs, and the exports of survey tools."""

import pytest

from msm_core import InputError, read_layers
from msm_core.readers import MissingEndpointError
from tests.readers.helpers import delimited, edges_of, read, said, upload, values_of, workbook

NAMED = ["1>2", "1>3", "2>1", "4>3"]
PEOPLE = ["Ada>Ben", "Ada>Cleo", "Ben>Ada", "Dov>Cleo"]
SEX = ["F", "M", "F", "M"]


def survey(header, *answers, ids="1234"):
    rows = (f"{id},{sex},{cells}" for id, sex, cells in zip(ids, SEX, answers, strict=True))
    return "\n".join([header, *rows])


def by_name(header, *answers):
    return survey(header, *answers, ids=["Ada", "Ben", "Cleo", "Dov"])


SLOTS = "id,sex,friend1,friend2"
NOMINATIONS = {
    "blanks": (survey(SLOTS, "2,3", "1,", ",", ",3"), NAMED),
    "short rows": (survey(SLOTS, "2,3", "1", "", "3"), NAMED),
    "NA and dots": (survey(SLOTS, "2,3", "1,NA", ".,n/a", "3,none"), NAMED),
    "zeros": (survey(SLOTS, "2,3", "1,0", "0,0", "3,0"), NAMED),
    "codes": (survey(SLOTS, "2,3", "1,-9", "999,999", "3,-99"), NAMED),
    "floats": (survey(SLOTS, "2.0,3.0", "1.0,NaN", ",", "3.0,"), NAMED),
    "oneself and twice": (survey(SLOTS + ",friend3", "2,3,", "1,,", "3,,", "3,,"), NAMED),
    "question numbers": (survey("id,sex,Q5_1,Q5_2", "2,3", "1,", ",", "3,"), NAMED),
    "letters": (survey("pupil,sex,nom_a,nom_b", "2,3", "1,", ",", "3,"), NAMED),
    "ordinals": (survey("id,sex,First choice,Second choice", "2,3", "1,", ",", "3,"), NAMED),
    "beside ratings": (
        survey(SLOTS + ",q1,q2,q3", "2,3,1,1,2", "1,,4,4,4", ",,2,3,3", "3,,1,2,1"),
        NAMED,
    ),
    "beside a count": (survey(SLOTS + ",friends", "2,3,2", "1,,1", ",,0", "3,,1"), NAMED),
    "each with a rating": (
        survey("id,sex,friend1,close1,friend2,close2", "2,3,3,4", "1,3,,", ",,,", "3,1,,"),
        NAMED,
    ),
    "in words": (by_name("name,sex,friends", "Ben and Cleo", "Ada", "", "Cleo"), PEOPLE),
    "two questions": (survey(SLOTS + ",advice1,advice2", "2,,3,", "1,,,", ",,,", ",,3,"), NAMED),
    "names": (by_name("name,sex,Friend 1,Friend 2", "Ben,Cleo", "Ada,", ",", "Cleo,"), PEOPLE),
    "names in odd columns": (
        by_name("name,sex,eats,walks", "Ben,Cleo", "Ada,", ",", ",Cleo"),
        PEOPLE,
    ),
    "name generator": (by_name("ego,sex,name1,name2,name3", "Ben,Cleo", "Ada", "", "Cleo"), PEOPLE),
    "one column": (survey("id,sex,best_friend", "2", "1", "", "3"), ["1>2", "2>1", "4>3"]),
    "semicolons": (by_name("name,sex,friends", "Ben; Cleo;", "Ada", "", "Cleo"), PEOPLE),
    "commas": (by_name("name,sex,Whom do you ask?", '"Ben, Cleo"', "Ada", "", "Cleo"), PEOPLE),
    "pipes": (survey("id,sex,knows", "2|3", "1", "", "3"), NAMED),
    "commas between numbers": (survey("id,sex,friends", '"2,3"', "1", "NA", "3"), NAMED),
    "spaces": (by_name("name,sex,friends", "Ben Cleo", "Ada", "", "Cleo"), PEOPLE),
    "line breaks": (by_name("name,sex,friends", '"Ben\nCleo"', "Ada", "", "Cleo"), PEOPLE),
    "Python's lists": (
        by_name("name,sex,friends", "\"['Ben', 'Cleo']\"", "['Ada']", "[]", "['Cleo']"),
        PEOPLE,
    ),
    "R's vectors": (survey("id,sex,friends", '"c(2, 3)"', "1", "NULL", "3"), NAMED),
}


@pytest.mark.parametrize("name", NOMINATIONS)
def test_one_survey_gives_the_network_and_its_groups(name):
    text, edges = NOMINATIONS[name]
    network = read(text)
    assert edges_of(network) == edges
    assert list(network.column("sex")) == SEX


LISTS = {
    "under source and target": ("source,target\na,b;c\na,d\nb,c\n", ["a-b", "a-c", "a-d", "b-c"]),
    "one row each": ("source,targets\na,b|c\nb,c\n", ["a>b", "a>c", "b>c"]),
    "equally long": (
        "name,friends\na,b;c\nb,a;c\nc,a;d\n",
        ["a>b", "a>c", "b>a", "b>c", "c>a", "c>d"],
    ),
    "the respondent last": ("friends,name\nb;c,a\nc,b\n", ["a>b", "a>c", "b>c"]),
    "numbers between commas": ("from;to\n1;2,3\n2;3\n", ["1>2", "1>3", "2>3"]),
    "two each": (
        "id,sex,f1,f2\n1,F,2,3\n2,M,1,3\n3,F,1,2\n",
        ["1>2", "1>3", "2>1", "2>3", "3>1", "3>2"],
    ),
    "numbered targets": ("source,target1,target2\na,b,c\nb,c,\n", ["a>b", "a>c", "b>c"]),
    "without a header": ("a\tb,c\nb\tc\nc\ta,b\n", ["a>b", "a>c", "b>c", "c>a", "c>b"]),
    "of names with commas": (
        'name,friends\n"Li, A","Ng, B; Wu, C"\n"Ng, B","Li, A"\n',
        ["Li, A>Ng, B", "Li, A>Wu, C", "Ng, B>Li, A"],
    ),
    "of names with spaces": (
        "name,friends\nA Li,B Ng; C Wu\nB Ng,A Li\n",
        ["A Li>B Ng", "A Li>C Wu", "B Ng>A Li"],
    ),
    "none: a comma in a place": ('from,to\na,"Paris, TX"\nb,Rome\n', ["Paris, TX-a", "Rome-b"]),
    "none: decimal commas": ("1;2;1,3\n2;3;2,1\n3;4;1,2\n", ["1-2", "2-3", "3-4"]),
    "none: numbered edges": ("id,friend1,friend2\n1,2,3\n2,3,1\n3,4,1\n", ["1-3", "1-4", "2-3"]),
    "none: numbered edges from 0": (
        "id,friend1,friend2\n1,0,2\n2,3,1\n3,2,1\n",
        ["0-2", "1-2", "1-3"],
    ),
    "none: edges at distinct times": ("friend1,friend2,time\n1,2,70\n2,3,80\n", ["1-2", "2-3"]),
    "none: a chart of bosses": ("name,boss,team\na,b,x\nb,c,x\n", ["a-b", "b-c"]),
}


@pytest.mark.parametrize("name", LISTS)
def test_several_targets_in_a_row(name):
    text, edges = LISTS[name]
    assert edges_of(read(text)) == edges


def test_a_long_survey_is_known_by_rows_that_name_none_of_each_other():
    for slots in ("friend1,friend2", "q7_1,q7_2"):
        rows = "".join(
            f"{i},{'FM'[i % 2]},{(i + 900) % 2000},{(i + 1100) % 2000}\n" for i in range(2000)
        )
        network = read(f"id,sex,{slots}\n{rows.replace(',1100', ',', 1)}")
        assert (len(network.ids), len(network.sources), network.directed) == (2000, 3999, True)


def test_lists_below_the_first_rows_are_pointed_out():
    text = "from,to\n" + "".join(f"p{i},p{i + 1}\n" for i in range(500)) + "p0,p7;p9\n"
    assert "'p7;p9' was read as one node" in said(read(text))
    assert len(read(text, format="nominations").sources) == 502


def test_those_who_are_named_and_have_no_row_are_added_with_a_warning():
    text = by_name(SLOTS, "Ben,Eli", "Ada,", "refused,", "Cleo,")
    assert "2 nodes without a row" in read(text).report.warnings[0]
    network = read(text, missing_values=["Refused"])
    assert edges_of(network) == ["Ada>Ben", "Ada>Eli", "Ben>Ada", "Dov>Cleo"]
    assert "Eli" not in values_of(network, "sex")


def test_a_survey_refuses_what_belongs_to_no_one_or_to_two():
    rows = "".join(f"{i},F,{i + 1},\n" for i in range(1, 10))
    with pytest.raises(MissingEndpointError, match="line 11 has no source"):
        read(f"{SLOTS}\n{rows},M,1,2\n")
    with pytest.raises(InputError, match=r"'1' is listed more than once.*line 2.*line 11"):
        read(f"{SLOTS}\n{rows}1,M,3,\n")


def test_each_mail_keeps_its_values_for_all_who_got_it():
    text = "from,to,layer\na,b;c,work\na,b,home\nb,c,home\n"
    layers = read_layers(upload(text))
    assert [layers.names[i] for i in layers.layer] == ["home", "home", "work", "work"]


def test_lines_of_neighbors_can_be_asked_for():
    assert edges_of(read("1 2 3\n2 1\n3\n4 3\n", format="nominations")) == NAMED


def test_a_sheet_of_nodes_may_name_others():
    people = [
        ["id", "sex", "friend1", "friend2"],
        [1, "F", 2, 3],
        [2, "M", 1],
        [3, "F"],
        [4, "M", 3],
    ]
    assert edges_of(read(workbook(About=[["a", "b"], ["c", "d"]], Answers=people))) == NAMED
    network = read(workbook(Sheet1=people, Sheet2=[["from", "to"], [1, 4]]))
    assert (edges_of(network), list(network.column("sex"))) == (["1-4"], SEX)


@pytest.mark.parametrize(
    ("options", "edges", "traits"),
    [
        ({"roles": {"friend2": "skip"}}, ["1>2", "2>1"], ["sex", "room"]),
        ({"roles": ["room=nominee"]}, ["1>2", "1>3", "2>1", "3>4", "4>3"], ["sex"]),
        ({"roles": {2: "skip", "ROOM": "edge"}}, NAMED, []),
        ({"roles": {1: "source", 2: "node", 3: "edge", 5: "target"}}, ["1-2", "3-4"], ["sex"]),
    ],
)
def test_roles_can_be_set(options, edges, traits):
    network = read(survey(SLOTS + ",room", "2,3,2", "1,,2", ",,4", ",3,4"), **options)
    assert (edges_of(network), list(network.node_columns)) == (edges, traits)


@pytest.mark.parametrize(
    ("roles", "cause"),
    [
        ({"to": "friend"}, "with one of the roles"),
        ("to", "Write COLUMN=ROLE"),
        ({"who": "skip"}, "no column 'who'"),
        ({"to": "target", "note": "target"}, "Only one column can be the target"),
        ({"to": "skip", "note": "skip"}, "needs two columns"),
        ({"note": "tie"}, "'hi' on line 2"),
    ],
)
def test_bad_roles(roles, cause):
    with pytest.raises(InputError, match=cause):
        read("from,to,note\na,b,hi\n", roles=roles)


def pairs(header, yes, no, ties, rows=lambda a, b: True):
    """A row for each pair of 1 to 5 that `rows` allows."""
    cells = (
        f"{a},{b},{yes if f'{a}{b}' in ties else no}"
        for a in range(1, 6)
        for b in range(1, 6)
        if rows(a, b)
    )
    return "\n".join([header, *cells])


ONE_WAY, MUTUAL = ["12", "13", "21", "43"], ["12", "13", "21", "31", "34", "43"]
EDGES = ["1-2", "1-3", "3-4"]
PAIRS = {
    "ordered": (pairs("from,to,talks", 1, 0, ONE_WAY), NAMED),
    "without the diagonal": (pairs("ego,alter,tie", 1, 0, ONE_WAY, lambda a, b: a != b), NAMED),
    "mutual": (pairs("i,j,y", "1.0", "0.0", MUTUAL), EDGES),
    "unordered": (pairs("from,to,talks", 1, 0, MUTUAL, lambda a, b: a < b), EDGES),
    "melted in R": (pairs("Var1,Var2,value", 3, 0, ONE_WAY), NAMED),
    "true and false": (pairs("from,to,friends", "TRUE", "FALSE", ONE_WAY), NAMED),
    "yes and no": (pairs("from,to,knows", "Yes", "No", ONE_WAY), NAMED),
    "crosses": (pairs("from,to,talks", "x", "", ONE_WAY), NAMED),
    "without a header": (pairs("", 1, 0, ONE_WAY), NAMED),
    "some did not answer": (pairs("from,to,talks", 1, 0, ONE_WAY, lambda a, b: a != 3), NAMED),
    "beside a covariate": (pairs("from,to,kin,advice", "0,1", "1,0", ONE_WAY), NAMED),
    "a few, named outright": ("from,to,is_tie\n1,2,1\n1,3,1\n3,4,1\n4,5,0\n", EDGES),
}


@pytest.mark.parametrize("name", PAIRS)
def test_a_zero_among_all_pairs_is_no_tie(name):
    text, edges = PAIRS[name]
    network = read(text)
    assert (edges_of(network), len(network.ids)) == (edges, 5)
    assert "give it the role 'edge'" in " ".join(network.report.warnings)


def test_all_pairs_within_each_class():
    text = pairs(
        "from,to,talks", 1, 0, ["12", "13", "45"], lambda a, b: a < b and (a < 4) == (b < 4)
    )
    assert edges_of(read(text + "\n6,7,0\n6,8,1\n7,8,0")) == ["1-2", "1-3", "4-5", "6-8"]


def test_a_missing_tie_is_none_and_is_reported():
    network = read(pairs("from,to,talks", 2, 0, ONE_WAY).replace("2,5,0", "2,5,NA"))
    assert (edges_of(network), list(network.edge_columns["talks"])) == (NAMED, ["2"] * 4)
    assert "missing value in 1 row, first on line 11" in said(network)


@pytest.mark.parametrize("name", ["distance", "layer", "same_sex", "time"])
def test_other_zeros_among_all_pairs_are_values(name):
    assert len(read(pairs(f"from,to,{name}", 1, 0, ONE_WAY)).sources) == 10


def test_a_column_that_numbers_the_edges_from_zero_loses_none():
    assert edges_of(read("from,to,edge\na,b,0\nb,c,1\nc,d,2\n")) == ["a-b", "b-c", "c-d"]


def test_zeros_among_many_pairs_are_pointed_out():
    network = read(pairs("from,to,talks", 1, 0, ONE_WAY) + "\n6,1,0")
    assert len(network.sources) == 11 and "role 'tie'" in network.report.warnings[0]


def test_the_role_says_whether_a_zero_is_a_tie():
    assert len(read(pairs("from,to,talks", 1, 0, ONE_WAY), roles={"talks": "edge"}).sources) == 10
    sparse = "from,to,weight\na,b,2\nb,c,0\n"
    assert edges_of(read(sparse)) == ["a-b", "b-c"] and "role 'tie'" in said(read(sparse))
    assert edges_of(read(sparse, roles={"weight": "tie"})) == ["a-b"]


QUALTRICS = [
    ["StartDate", "ResponseId", "Q1", "Q2", "Q3_1", "Q3_2"],
    [
        "Start Date",
        "Response ID",
        "Your code",
        "Your sex,\nif you like",
        "Friends - 1",
        "Friends - 2",
    ],
    [f'{{"ImportId":"QID{i}"}}' for i in range(6)],
    ["2024-03-01", "R_a", "s1", "F", "s2", "s3"],
    ["2024-03-01", "R_b", "s2", "M", "s1", ""],
    ["2024-03-02", "R_c", "s3", "F", "", ""],
]


@pytest.mark.parametrize("left_out", [[], [1], [2]], ids=["both", "import ids", "questions"])
@pytest.mark.parametrize("as_workbook", [False, True])
def test_qualtrics_headings_are_no_respondents(left_out, as_workbook):
    rows = [row for i, row in enumerate(QUALTRICS) if i not in left_out]
    data = workbook(Sheet0=rows) if as_workbook else delimited(rows)
    for network in (read(data), read("from,to\ns1,s2\n", data)):
        assert values_of(network, "Q2") == {"s1": "F", "s2": "M", "s3": "F"}
        assert len(network.ids) == 3 and "Qualtrics heading" in said(network)
    assert edges_of(read(data)) == ["s1>s2", "s1>s3", "s2>s1"]


def test_questions_under_their_numbers_are_no_names():
    network = read("a,b\n", "Q1,Q2\nWho are you?,Your sex\na,F\nb,M\n")
    assert values_of(network, "Q2") == {"a": "F", "b": "M"}


def test_stacked_interviews_of_network_canvas_stay_apart():
    edges = "edgeID,from,to,networkCanvasEgoUUID,networkCanvasSourceUUID,networkCanvasTargetUUID\n"
    nodes = "nodeID,networkCanvasEgoUUID,networkCanvasUUID,sex\n1,e,a,F\n2,e,b,M\n1,f,c,F\n2,f,d,M"
    network = read(edges + "1,1,2,e,a,b\n1,1,2,f,c,d\n", nodes)
    assert (edges_of(network), list(network.column("sex"))) == (["a-b", "c-d"], SEX)


EXPORTS = {
    "start and end times": (
        "start,end,respondent,sex,advice,_index\n"
        + "".join(
            f"2024-05-01T09:1{i},2024-05-01T09:3{i},{row},{4 - i}\n"
            for i, row in enumerate(["1,F,2 3", "2,M,1", "3,F,", "4,M,3"])
        )
    ),
    "a column for each choice": survey(
        "respondent,sex,advice,advice/1,advice/2,advice/3", "2 3,0,1,1", "1,1,0,0", ",,,", "3,0,0,1"
    ),
    "HXL tags": survey("id,sex,friends\n#respondee+id,#indicator+sex,", "2;3", "1", "", "3"),
    "traits in their own row": (
        "record_id,redcap_repeat_instance,sex,friend1,friend2\n"
        "1,,F,,\n1,1,,2,3\n2,,M,,\n2,1,,1,\n3,,F,,\n4,,M,,\n4,1,,3,\n"
    ),
    "waves": (
        "wave,id,sex,friend1,friend2\n1,1,F,2,\n1,2,M,1,\n1,3,F,,\n1,4,M,,\n"
        "2,1,F,2,3\n2,2,M,,\n2,3,F,,\n2,4,M,3,\n"
    ),
}


@pytest.mark.parametrize("name", EXPORTS)
def test_a_survey_tools_own_rows_and_columns_name_nobody(name):
    network = read(EXPORTS[name])
    assert (edges_of(network), list(network.column("sex"))) == (NAMED, SEX)


def test_a_row_for_the_traits_and_then_one_for_each_tie():
    text = (
        "record_id,redcap_repeat_instance,age,sex,alter_id\n"
        "1,,3,F,\n1,1,,,2\n1,2,,,3\n2,,4,M,\n2,1,,,1\n3,,2,F,\n4,,1,M,\n4,1,,,3\n"
    )
    network = read(text, directed=True)
    assert (edges_of(network), list(network.column("sex"))) == (NAMED, SEX)
    with pytest.raises(MissingEndpointError):
        read("from,to,note\na,b,\nb,c,\nc,,moved\n")


@pytest.mark.parametrize(
    ("header", "rows"),
    [
        ("village,id,friend1,friend2", ["1,2,3", "2,1,", "3,,"]),
        ("site,id,friends", ["1,2;3", "2,1", "3,"]),
        ("com,hhno,net1,net2", ["1,2,3", "2,1,", "3,,"]),
        ("village,id,friend", ["1,2", "2,3"]),
        ("school,ego,alter", ["1,2", "2,3"]),
    ],
)
def test_ids_that_start_again_are_refused_with_the_column_that_tells_them_apart(header, rows):
    text = "\n".join([header, *(f"{unit},{row}" for unit in "AB" for row in rows)])
    column = header.split(",")[0]
    with pytest.raises(InputError, match=f"several values of column '{column}'"):
        read(text)
    assert read(text, roles={column: "edge"}).ids == ("1", "2", "3")


def test_a_header_above_lists_of_names():
    text = "Voter\tPicks\nA Li\tB Ng, C Wu\nB Ng\tA Li\nC Wu\tA Li,B Ng\n"
    assert read(text).ids == ("A Li", "B Ng", "C Wu")
