"""Edge lists as people and programs write them."""

from random import Random

import pytest

from msm_core import InputError, read_layers
from msm_core.readers import MissingEndpointError
from tests.readers.helpers import edges_of, read, said, upload, values_of

ABC = ["a-b", "b-c"]
NUMBERS = ["1-2", "2-3"]
ARCS = ["1>2", "2>3"]

HEADERS = {
    "any case and order": ("Weight,TO,From\n1,b,a\n2,c,b\n", ABC),
    "none": ("a,b\nb,c\n", ABC),
    "one edge": ("a,b", ["a-b"]),
    "text above numbers": ("boss|hand\n1|2\n2|3\n", NUMBERS),
    "text above weights": ("boss,hand,hours\na,b,3\nb,c,4\n", ABC),
    "a usual third name": ("boss,hand,type\na,b,work\nb,c,home\n", ABC),
    "roles": ("person,friend\na,b\nb,c\n", ABC),
    "words above codes": ("boss,hand\np1,p2\np2,p3\np3,p4\n", ["p1-p2", "p2-p3", "p3-p4"]),
    "numbered names": ("Person A,Person B\na,b\nb,c\n", ABC),
    "R's default names": ('"V1","V2"\n"a","b"\n"b","c"\n', ABC),
    "ids like numbered names": ("node1,node2\nnode3,node4\n", ["node1-node2", "node3-node4"]),
    "ids like usual names": ("u,v\nv,w\n", ["u-v", "v-w"]),
    "a flow network": ("source,sink\nsource,a\na,sink\n", ["a-sink", "a-source", "sink-source"]),
    "header names as ids": ("source,target\nsource,a\na,target\n", ["a-source", "a-target"]),
    "from and to as words": ("go,to\nfrom,to\ngo,on\n", ["from-to", "go-on", "go-to"]),
    "ids before names": ("source_name,source_id,target_name,target_id\nx,1,y,2\ny,2,z,3", NUMBERS),
    "source as provenance": ("source,from,to\nweb,a,b\nweb,b,c\n", ABC),
    "start and end as times": ("boss,hand,start,end\na,b,1,2\nb,c,3,4\n", ABC),
    "unusual names with details": ("boss,team,hand,weight\na,x,b,1\nb,y,c,2\n", ABC),
    "Neo4j": (":START_ID,:END_ID,:TYPE\na,b,KNOWS\nb,c,KNOWS\n", ABC),
    "Neo4j with a property between": (":START_ID(P),at,:END_ID(P)\na,x,b\nb,y,c\n", ABC),
    "Neo4j with named ends": ("since:int,q:END_ID,p:START_ID\n1,b,a\n2,c,b\n", ABC),
    "a time first": ("t i j\n1 1 2\n2 2 3\n", NUMBERS),
    "a date first": ("2024-03-01 9:00,a,b\n2024-03-01 9:05,b,c\n", ABC),
    "seconds first": ("1700000040 1 2\n1700000000 2 3\n", NUMBERS),
    "a sensor's clock first": ("20 1 2\n40 2 3\n100 1 2\n", NUMBERS),
    "seconds first, of two sides": ("1700000000 1 7\n1700000020 2 7\n", ["1-7", "2-7"]),
    "seconds as a spreadsheet shows them": ("1.7E+09\t1\t2\n1,700,000,020\t2\t3\n", NUMBERS),
    "t above a and b": ("t,a,b\n20,1,2\n40,2,3\n", NUMBERS),
    "a relation in words": ("person,talks to\na,b\nb,c\n", ABC),
    "steps first": ("1 41 42\n2 42 43\n3 41 42\n", ["41-42", "42-43"]),
    "ratings, which are no contacts": ("7 1 2\n8 2 5\n9 3 4\n", ["1-7", "2-8", "3-9"]),
    "members of groups": ("person,group\na,x\na,y\nb,x\n", ["a-x", "a-y", "b-x"]),
    "words that could head a column": ("party,fun\na,b\n", ["a-b", "fun-party"]),
    "a tree": ("id,parent\na,x\nb,x\n", ["a-x", "b-x"]),
    "Cytoscape's names": ("shared name,SUID\na (binds to) b,7\nb (pp) c,8\n", ABC),
    "Cytoscape's names with brackets": ("name,interaction\na (1) (pp) b (2),pp\n", ["a (1)-b (2)"]),
    "pandas without names": (",0,1\n0,a,b\n1,b,c\n", ABC),
    "pandas without names or index": ("0,1\na,b\nb,c\n", ABC),
    "pandas twice": (",Unnamed: 0,boss,hand\n0,5,1,2\n1,7,2,3\n", NUMBERS),
    "an id column": ("id,boss,hand\n1,a,b\n2,b,c\n", ABC),
    "id as an endpoint": ("id,friend,weight\n1,2,5\n2,3,7\n", NUMBERS),
    "a # column": ("#,source,target\n1,a,b\n2,b,c\n", ABC),
    "an index without a header": ("0,a,b\n1,b,c\n", ABC),
    "R's write.table": ('"from" "to"\n"1" "a" "b"\n"2" "b" "c"\n', ABC),
    "R's write.table unquoted": ("from\tto\tweight\n1\ta\tb\t5\n2\tb\tc\t6\n", ABC),
    "a table set in from the corner": (",,\n,Survey,\n,From,To\n,a,b\n,b,c\n", ABC),
    "joined files": ("source,target\na,b\nsource,target\nb,c\n", ABC),
    "Markdown": ("| from | to |\n|---|---|\n| a | b |\n| b | c |\n", ABC),
    "in a comment": ("# target source\n2 1\n3 2\n", NUMBERS),
    "in a tight comment": ("#source,target\na,b\nb,c\n", ABC),
}
TITLES = {
    "with the separator": ("Survey, spring\nsource,target\na,b\nb,c\n", ABC),
    "with another separator": ("Survey; spring\n\nsource,target\na,b\nb,c\n", ABC),
    "with from and to": ("Mail from staff to pupils\n1 2\n2 3\n", NUMBERS),
    "of two words": ("Advice network\nsource target\na b\nb c\n", ABC),
    "above unusual names": ("Advice network\nboss hand\n1 2\n2 3\n", NUMBERS),
    "without a header": ("Advice network,\na,b\nb,c\n", ABC),
    "without a header, tabs": ("Advice network\na\tb\nb\tc\n", ABC),
    "without a header, spaces": ("Our advice network\na b\nb c\n", ABC),
    "with a year": ("Year,2024\nsource,target\n1,2\n2,3\n", NUMBERS),
    "many": ("Title\nBy us\nSpring\nRound two\nsource;target\na;b\nb;c\n", ABC),
}
SEPARATORS = {
    "decimal commas": ("a;b;0,5\nb;c;1,5\n", ABC),
    "decimal commas after spaces": ("a b 0,5\nb c 1,5\n", ABC),
    "commas in ids": ("Lee, A\tRay, B\nRay, B\tOt, C\n", ["Lee, A-Ray, B", "Ot, C-Ray, B"]),
    "lists in a column": ("source,target,tags\na,b,x;y\nb,c,x;z\n", ABC),
    "spaces in ids": ("a x,b x\nb x,c x\n", ["a x-b x", "b x-c x"]),
    "aligned": ("  1    2\n  2    3  \n", NUMBERS),
    "aligned with tabs": ("a\t\tb\nb\tc\n", ABC),
    "tabs and spaces": ("1 2\n2\t3\n3\t4\n", [*NUMBERS, "3-4"]),
    "a tab before the weight": ("1 2\t5\n2 3\t6\n", NUMBERS),
    "a space before the weight": ("1\t2 5\n2\t3 6\n", NUMBERS),
    "a space before some weights": ("1\t2 5\n2\t3\n", NUMBERS),
    "a space before the weight, words": ("a\tb 0.5\nb\tc 1\n", ABC),
    "a tab before the weight, words": ("a b\t5\nb c\t6\n", ABC),
    "tabs, and ids that end in numbers": ("a\tRoom 1\nb\tRoom 1\n", ["Room 1-a", "Room 1-b"]),
    "spaces around quotes": ('from, to\n"a, x" , "b"\n"b", "c"\n', ["a, x-b", "b-c"]),
    "quotes inside ids": ('from,to\n5" disk,b\nb,"Big" Joe\n', ['"Big" Joe-b', '5" disk-b']),
    "R's escapes": ('"from" "to"\n"a \\"x\\"" "b"\n"b" "c"\n', ['a "x"-b', "b-c"]),
    "a note over lines": ('from,to,note\na,b,"one\n# two\nx,y"\nb,c,\n', ABC),
    "a sep= line": ("sep=:\na:b\nb:c\n", ABC),
    "doubled line ends": ("from,to\r\r\na,b\r\r\nb,c\r\r\n", ABC),
    "some weights": ("a b 2\nb c\n", ABC),
    "records after commas": ("a,b,{'w': 1, 'k': 'x'}\nb,c,{}\n", ABC),
    "SIF without its name": ("a likes b\nb likes c\nc knows a\n", ["a-b", "a-c", "b-c"]),
}
COMMENTS = {
    "kinds": ('# a, "b\n% c\n// d\n##\n  # e\na,b\n#\nb,c\n', ABC),
    "quoted by a spreadsheet": ('"# made by us, today",\na,b\nb,c\n', ABC),
    "tight": ("#my graph\na b\n#added much later\nb c\n", ABC),
    "tight above numbers": ("#graph\n#two words\n1 2\n2 3\n", NUMBERS),
    "at the end of a line": ("1 2 # first\n2 3\n", NUMBERS),
    "an edge switched off": ("1,2\n#3,4\n2,3\n", NUMBERS),
    "a named edge switched off": ("from,to\na,b\n#a,c\nb,c\n", ABC),
    "hashtags": ("#a #b\n#b #c\n", ["#a-#b", "#b-#c"]),
    "hashtags and comments": ("# tags\n#a,#b\n# more\n#b,c\n", ["#a-#b", "#b-c"]),
    "hashtags under a header": ("source,target\n#a,x\ny,z\n", ["#a-x", "y-z"]),
    "hashtags first only": ("#a x\n#b y\n#a y\n", ["#a-x", "#a-y", "#b-y"]),
    "one hashtag": ("#a x\nx y\ny z\n", ["#a-x", "x-y", "y-z"]),
    "hashtags of numbers": ("#1,#2\n#2,#3\n", ["#1-#2", "#2-#3"]),
    "hashtags to numbers": ("#a,1\n#b,2\n#a,2\n", ["#a-1", "#a-2", "#b-2"]),
}
COUNTS = {
    "true": ("3 2\n1 2\n2 3\n", NUMBERS),
    "under a comment": ("# counts\n3,2\na,b\nb,c\n", ABC),
    "with another separator": ("3 2\n1,2\n2,3\n", NUMBERS),
    "above weights": ("3 2\n1 2 5\n2 3 6\n", NUMBERS),
    "above a header": ("3 2\nsource target\n1 2\n2 3\n", NUMBERS),
    "of a matrix": ("3 3 2\n1 2\n2 3\n", NUMBERS),
    "of nodes alone": ("3\n1 2\n2 3\n", NUMBERS),
    "wrong for edges": ("3 1\n1 2\n2 3\n", ["1-2", "1-3", "2-3"]),
    "wrong for nodes": ("4 2\n1 2\n2 3\n", [*NUMBERS, "2-4"]),
    "under a header": ("from,to\n3,2\n1,2\n1,3\n", ["1-2", "1-3", "2-3"]),
}
IDS = {
    "decimals": ("1.0,2.0\n2.0,3.0\n", NUMBERS),
    "decimals in one column": ("from,to\n1,2.0\n2,3.0\n", NUMBERS),
    "decimal commas": ("1,0;2,0\n2,0;3,0\n", NUMBERS),
    "NumPy": ("1.000000e+00 2.000000e+00\n2.000000e+00 3.000000e+00\n", NUMBERS),
    "R": ("from,to\n1e+05,7\n7,100000\n", ["100000-7"]),
    "a spreadsheet": ("from,to\n1E+00,1.2E+01\n12,3\n", ["1-12", "12-3"]),
    "versions": ("1.0,1.10\n2.0,1.0\n2.0,1.1\n", ["1.0-1.10", "1.0-2.0", "1.1-2.0"]),
    "thousands": ("from;to\n1;1.000\n1;2\n", ["1-1.000", "1-2"]),
    "zeros and case": ("007,7\nNA,na\n", ["007-7", "NA-na"]),
    "long": ("9007199254740993.0,1.0\n", ["1-9007199254740993"]),
    "hidden spaces": ("from,to\na\u00a0,\u200bb\nb,c\n", ABC),
    "composed accents": ("from,to\ne\u0301,b\n\u00e9,c\n", ["b-é", "c-é"]),
}
DIRECTIONS = {
    "SNAP": ("# Directed graph (each pair once): x.txt\n# From\tTo\n1\t2\n2\t3\n", ARCS),
    "SNAP undirected": ("# Undirected graph: x\n# made from a directed graph\n1 2\n2 3", NUMBERS),
    "SNAP resaved": ("# Directed graph: x,\n1,2\n2,3\n", ARCS),
    "a film": ("# directed by Ann Lee\n1 2\n2 3\n", NUMBERS),
    "a denial": ("# directed: false\n1 2\n2 3\n", NUMBERS),
    "KONECT": ("% asym unweighted\n% 2 3 3\n1 2\n2 3\n", ARCS),
    "KONECT bipartite": ("% bip unweighted\n1 1\n1 2\n", ["left:1-right:1", "left:1-right:2"]),
    "Gephi": ("Source,Target,Type,Id,Label\n1,2,Directed,0,\n2,3,directed,1,\n", ARCS),
    "mixed": ("Source,Target,Type\n1,2,Directed\n2,3,Undirected\n", [*ARCS, "3>2"]),
    "another type": ("Source,Target,Type\n1,2,work\n2,3,home\n", NUMBERS),
    "a flag": ("source,target,directed\n1,2,TRUE\n2,3,TRUE\n", ARCS),
    "a header in a comment": ("# Directed graph\n# to from\n2 1\n3 2\n", ARCS),
}
KINDS = {
    "header": HEADERS,
    "title": TITLES,
    "separator": SEPARATORS,
    "comment": COMMENTS,
    "count": COUNTS,
    "id": IDS,
    "direction": DIRECTIONS,
}
CASES = {f"{kind}: {name}": case for kind, cases in KINDS.items() for name, case in cases.items()}


@pytest.mark.parametrize("name", CASES)
def test_reads_without_hints(name):
    text, edges = CASES[name]
    network = read(text)
    assert edges_of(network) == edges
    assert network.degrees.all()


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("\ufeff \n\n", "empty"),
        ("# nothing\n", "no edges"),
        ("source,target\n", "no edges"),
        ("source,target\n,\n", "no edges"),
        ("a,a\nb,b\n", "no edges but self-loops"),
        ("name,friends\n", "no edges"),
        ("id\na\nb\n", "one column"),
        ("1\n2\n3\n", "one column"),
        ("a,\nb,\nc,\n", "one column"),
        ("name\nAnn Lee\nBob Ray\n", "one column"),
        ("Title\n\nfrom,to\r\n# note\na,b\nc,\n", "line 6 has no target"),
        ('from,to,note\na,b,"x\ny"\n,c,z\n', "line 4 has no source"),
        ("a,\na,b\nb,c\n", "line 1 has no target"),
        ("1 2\n3\n2 3\n", "line 2 has no target"),
        ("#a,#b\n#b,\n", "line 2 has no target"),
        ("from,to\na,b\nLee, Ann,b\n", "3 cells on line 3"),
        ("from,to,weight\n5,2,0,5\n2,3,1,5\n", "4 cells on line 2"),
        ("Rome Oslo\nOslo New York\n", "3 cells on line 2"),
        ("Source,Target,Type,Weight\na,b,Directed,1\nb,Directed,2\n", "line 3 is a cell short"),
        ("Source,Target,Type,Weight\n1,2,Mutual,1\n23,Mutual,2,\n", "line 3 is a cell short"),
        ("from,to,weight\na,b,1\nb c,2\n", "line 3 is a cell short, so '2' stands under 'to'"),
        ("a,b,work\nb,c,work\nc,work\n", "line 3 is a cell short"),
        ("from,to,weight\n1,2,0.5\n23,0.7\n", "line 3 is a cell short"),
        ("from,to,weight,type\n1,2,5,work\n23,5,work\n", "'work' stands under 'weight'"),
        ("id,gender\np1,F\np2,M\n", "node table"),
        ("name,faction\nAda,x\nBen,y\nCleo,x\n", "node table"),
        ("id,gender,age\n1,F,30\n2,M,3\n3,F,41\n", "node table"),
        ("id,name,lat\n" + "".join(f"{i},stop {i % 19},5.{i}\n" for i in range(20)), "node table"),
        ("id,age\n1,2\n2,3\n3,3\n", "node table"),
        ("Id,Label,modularity_class\n0,Ada,1\n1,Ben,0\n2,Cleo,1\n", "node table"),
        ("sex,student\nF,Ada\nM,Ben\nF,Cleo\n", "node table"),
        ("id,sex,q1,q2,q3\n1,F,1,1,2\n2,M,3,3,3\n3,F,2,1,2\n4,F,1,3,3\n", "node table"),
        ("name,interaction\na (pp) b,pp\nb (pp) c,pp\nc,pp\n", "'c' on line 4 does not name"),
        ("_id,_start,_end\n1,,\n,1,2\n,2,\n", "line 4 has no target"),
        ("0 1 2 3\n1 2 3\n2 3\n", "all neighbors"),
        ('from,to\na,b\n"c,d\ne,f\n', "quote opens on line 3"),
        ('from,to\na,"b\nc,d\ne,"f"\n', "quote opens on line 2"),
        ("Source,Target,Type\na,b,Directed\nb,c,Direted\n", "line 3 it has 'Direted'"),
        ("from,to,from_sex,to_sex\na,b,F,M\nb,c,F,M\n", "'b' is listed more than once"),
    ],
)
def test_refusals_name_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_rows_with_one_endpoint_can_keep_their_node():
    text = "from,to,weight\na,b,1\nq,,2\nb,c,3\n"
    with pytest.raises(MissingEndpointError) as refusal:
        read(text)
    assert refusal.value.report.edge_file.preview[1] == ["q", "", "2"]
    network = read(text, keep_incomplete=True)
    assert (network.ids, edges_of(network)) == (("a", "b", "c", "q"), ABC)
    assert list(network.edge_columns["weight"]) == ["1", "3"]
    assert "first on line 3" in said(network)


@pytest.mark.parametrize(
    ("text", "options", "edges"),
    [
        ("cat,dog\na,b\nb,c\n", {"header": True}, ABC),
        ("from,to\nto,go\n", {"header": False}, ["from-to", "go-to"]),
        ("x,y\ny,z\na,b\nb,c\n", {"skip_rows": 2}, ABC),
        ("3 2\n1 2\n1 3\n", {"skip_rows": 0}, ["1-2", "1-3", "2-3"]),
        ("a/b\nb/c\n", {"separator": "/"}, ABC),
        ("a;x,b\nb,c;x\n", {"separator": "comma"}, ["a;x-b", "b-c;x"]),
        ("from,to,cc\nx,a,b\nx,b,c\n", {"source_column": "TO", "target_column": 3}, ABC),
        ("from,to,cc\na,x,b\nb,x,c\n", {"target_column": "cc"}, ABC),
        ("from,to\n2,1\n3,2\n", {"source_column": "to", "directed": True}, ARCS),
        ("% asym\n1 2\n2 1\n2 3\n", {"directed": False}, NUMBERS),
        ("1,2\n#3,2\n", {"comments": False}, ["#3-2", "1-2"]),
        ("#a,b\na,b\nb,c\n#b,#c\n", {"comments": True}, ABC),
        ("id,sex\na,F\nb,M\n", {"format": "edges"}, ["F-a", "M-b"]),
        ("0 1 1\n1 0 1\n1 2 0\n", {"format": "edges"}, ["0-1", "1-2"]),
        ("from,to\nб,в\n".encode("koi8-r"), {"encoding": "koi8_r"}, ["б-в"]),
    ],
)
def test_overrides(text, options, edges):
    assert edges_of(read(text, **options)) == edges


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"sepparator": ","}, "Unknown read option"),
        ({"separator": "::"}, "separator"),
        ({"encoding": "klingon"}, "Unknown encoding"),
        ({"encoding": "zlib"}, "Unknown encoding"),
        ({"format": "pickle"}, "Unknown format"),
        ({"skip_rows": -1}, "negative"),
        ({"skip_rows": 9}, "no edges"),
        ({"header": "yes"}, "True or False"),
        ({"source_column": "who"}, "no column 'who'. Columns: 'from', 'to'"),
        ({"source_column": "to", "target_column": "2"}, "different columns"),
    ],
)
def test_bad_overrides(options, cause):
    with pytest.raises(InputError, match=cause):
        read("from,to\na,b\n", **options)


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("cat,dog\na,b\nb,c\n", "Line 1 ('cat', 'dog') was read as an edge"),
        ("Friends,\na,b\nb,c\n", "Line 1 ('Friends') was skipped"),
        ("1,2\n#3,4\n2,3\n", "could be edges, first line 2"),
        ('from,to,note\na,b,"\nb,c,"\n', "runs over several lines"),
        ("from,to\n#N/A,a\nb,#N/A\n", "spreadsheet's error"),
        ("4 2\n1 2\n2 3\n", "was read as an edge"),
        ("a,F\nb,M\nc,F\nd,F\ne,M\nf,M\n", "give this file as the node table"),
        ("target,probability\na,0.5\nb,0.25\n", "'target' and 'probability' were taken"),
    ],
)
def test_doubtful_guesses_warn(text, doubt):
    assert doubt in " ".join(read(text).report.warnings)


@pytest.mark.parametrize(
    ("text", "edges", "size"),
    [
        ("from,to\n1,2\n4,NA\nNA,NA\nNA,3\n", ["1-2"], 4),
        ("from,to\n1.0,2.0\n3.0,nan\n2.0,NULL\n", ["1-2"], 3),
        ("from,to\np1,p2\np3,#N/A\n", ["p1-p2"], 3),
        ("from,to\nAda,Ben\nCleo,NA\n", ["Ada-Ben"], 3),
        ("from,to\nAda,Ben\nCleo,nan\n", ["Ada-Ben"], 3),
        ("from,to\nZA,BW\nZA,NA\n", ["BW-ZA", "NA-ZA"], 3),
        ("from,to\nvoid,null\nnull,zero\n", ["null-void", "null-zero"], 3),
    ],
)
def test_na_is_missing_unless_it_is_like_the_other_ids(text, edges, size):
    network = read(text)
    assert (edges_of(network), len(network.ids)) == (edges, size)
    assert "--na-is-" in " ".join(network.report.warnings)


def test_the_user_or_the_node_table_says_what_na_is():
    text = "from,to\n1,2\n2,NA\n"
    assert edges_of(read(text, na_is_id=True)) == ["1-2", "2-NA"]
    assert edges_of(read(text, "id,sex\n1,F\nNA,M\n")) == ["1-2", "2-NA"]
    assert edges_of(read(text, "id,sex\n1,F\n2,NA\n")) == ["1-2"]
    assert edges_of(read("ZA,BW\nZA,NA\n", na_is_id=False)) == ["BW-ZA"]


@pytest.mark.parametrize("seed", range(3))
def test_contacts_with_small_times_are_doubted_and_weights_like_ids_are_not(seed):
    random = Random(seed)
    pairs = [random.sample(range(1, 31), 2) for _ in range(150)]
    contacts = "".join(f"{row // 5} {a} {b}\n" for row, (a, b) in enumerate(pairs))
    assert "set the format to contacts" in said(read(contacts))
    assert edges_of(read(contacts, format="contacts")) == edges_of(
        read("".join(f"{a} {b}\n" for a, b in pairs))
    )
    assert not read(contacts, format="edges").report.warnings
    weighted = "".join(f"{a} {b} {random.randint(1, 30)}\n" for a, b in sorted(pairs))
    assert not read(weighted).report.warnings


def test_contacts_give_the_group_of_each_node():
    network = read("20 7 8 1A 1B\n40 8 9 1B 1A\n80 7 9 1A 1A\n")
    assert values_of(network, "group") == {"7": "1A", "8": "1B", "9": "1A"}
    assert list(network.edge_columns["time"]) == ["20", "80", "40"]


def test_a_neo4j_export_has_nodes_and_edges_in_one_table():
    rows = ["_id,_labels,sex,_start,_end,_type,p", "0,:P,F,,,,", "1,:P,M,,,,", "5,:P,F,,,,"]
    network = read("\n".join([*rows, ",,,0,1,KNOWS,0.5"]))
    assert (edges_of(network), network.probabilities("p").tolist()) == (["0-1"], [0.5])
    assert values_of(network, "sex") == {"0": "F", "1": "M", "5": "F"}


def test_two_values_for_a_pair_are_kept_or_refused_but_never_dropped():
    text = "from,to,p,q\na,b,0.9,0.5\nb,a,0.1,0.50\n"
    with pytest.raises(InputError, match=r"'0.9' from 'a' to 'b', and '0.1' back.*--directed"):
        read(text).probabilities("p")
    assert read(text).probabilities("q").tolist() == [0.5]
    assert read(text, directed=True).probabilities("p").tolist() == [0.9, 0.1]
    assert read("from,to,p\na,b,0.9\na,b,0.1\n").probabilities("p").tolist() == [0.9]


@pytest.mark.parametrize(
    ("text", "options", "hint"),
    [
        ("a,b\nb,a\nb,c\nc,d\n", {}, "1 pair both ways and 2 one way"),
        ("from,to,p\na,b,1\nb,a,2\n", {}, "differ in column 'p'"),
        ("a,b\nb,a\nb,c\nc,b\n", {}, None),
        ("a,b\na,b\nb,c\n", {}, None),
        ("a,b\nb,a\nb,c\n", {"directed": False}, None),
        ("% sym\n1 2\n2 1\n2 3\n", {}, None),
    ],
)
def test_a_file_that_may_be_directed_says_so(text, options, hint):
    network = read(text, **options)
    assert not network.directed
    assert hint in said(network) if hint else network.report.direction_hint is None


def test_a_code_fence_is_no_edge():
    network = read("```csv\nfrom,to\na,b\nb,c\n```\n")
    assert edges_of(network) == ["a-b", "b-c"]
    assert network.report.edge_file.skipped == {"comment line": 2}


def test_every_drop_is_reported():
    text = "sep=;\nTitle\n# note\n;From;To;Weight\n0;a;b;2\n\n1;a;b;3\n2;c;c;1\n3;b;c;1\n"
    network = read(text.encode("utf-16"), "id,sex\na,F\nb,f\nc,\nd,F\n")
    report = network.report
    assert (report.edge_file.encoding, report.edge_file.separator) == ("utf-16", "semicolon")
    assert (report.source_column, report.target_column, report.id_column) == ("From", "To", "id")
    kinds = ("sep= line", "title line", "comment line", "blank row")
    assert report.edge_file.skipped == dict.fromkeys(kinds, 1)
    assert (report.loops, report.repeats, report.without_value) == (1, 1, {"sex": 1})
    for words in ("row numbers", "first value stands", "f → F", "only the node table", "hops"):
        assert words in said(network)
    assert not report.warnings


@pytest.mark.parametrize(
    "header",
    [
        "source,target,source_sex,target_sex",
        "From,To,From sex,To sex",
        "source,target,sex_source,sex_target",
        "node1,node2,sex1,sex2",
        "from,to,sex.x,sex.y",
        "boss,hand,boss_sex,hand_sex",
        "Source,Target,sex (source),sex (target)",
    ],
)
def test_colors_in_the_edge_list(header):
    network = read(f"{header}\n1,2,F,M\n2,3,m,\n3,4,M,F\n")
    assert values_of(network, "sex") == {"1": "F", "2": "M", "3": "M", "4": "F"}
    assert not network.edge_columns


def test_pairs_that_vary_within_a_node_stay_with_the_edges():
    network = read("src,dst,src_port,dst_port\na,b,1001,80\na,c,1002,80\nb,c,1003,443\n")
    assert list(network.edge_columns) == ["src_port", "dst_port"]


def test_probabilities():
    network = read("from;to;p\na;b;0,5\nb;c;7,3 %\nc;d;1e-1\nd;e;1\n")
    assert network.probabilities("p").tolist() == [0.5, 0.073, 0.1, 1]
    assert read("a b {'p': np.float64(0.25), 'k': 'x, y'}\n").probabilities("p").tolist() == [0.25]
    for value, cause in (("50", "'50' for the edge from 'b' to 'c'"), ("", "no value"), ("x", "x")):
        with pytest.raises(InputError, match=cause):
            read(f"from,to,p\na,b,0.5\nb,c,{value}\n").probabilities("p")


@pytest.mark.parametrize(
    ("text", "layer"),
    [
        ("source,target,layer\na,b,10\nb,a,10\nb,a,9\nc,c,9\n", "layer"),
        ("Year;boss;hand\n10;a;b\n10;b;a\n9;b;a\n9;c;c\n", "year"),
        ("a b 10\nb a 10\nb a 9\nc c 9\n", "layer"),
        ("10 a b\n10 b a\n9 b a\n9 c c\n", "1"),
    ],
)
def test_layers(text, layer):
    layers = read_layers(upload(text), layer)
    assert (layers.ids, layers.names) == (("a", "b", "c"), ("9", "10"))
    assert [layers.sources.tolist(), layers.targets.tolist()] == [[0, 0], [1, 1]]
    assert (layers.layer.tolist(), layers.report.loops, layers.report.repeats) == ([0, 1], 1, 1)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("source,target,year\na,b,1\n", "no column 'layer'.*'year'"),
        ("source,target,layer\na,b,x\nb,c,\n", "line 3 has no layer"),
        ("source,target,layer\n" + "".join(f"a,b,{i}\n" for i in range(257)), "257 colors"),
    ],
    ids=["no column", "no value", "too many"],
)
def test_layer_refusals(text, cause):
    with pytest.raises(InputError, match=cause):
        read_layers(upload(text))
