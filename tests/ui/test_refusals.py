"""A refusal names flags for programs, and controls on a page."""

import io
import pickle

import pytest

import msm_core as msm
from msm_ui.session.refusals import worded

TRIPS = "from,to,travel_time\nS1,T1,4\nS1,T2,22\nS2,T1,5\nS2,T2,4\nS3,T1,12\nS3,T2,9\n"


@pytest.mark.parametrize(
    ("table", "flag", "shown"),
    [
        ("from,to,km\na,b,1\nc,,2\n", "--keep-incomplete", "without an edge and go on."),
        ("from,to,km\na,b,1\nb,a,2\n", "--directed", "as directed (“Edges have a direction”"),
        ('from,to,km\na,b,1.250\nb,c,"2,5"\nc,d,0.5\n', "--decimal", "comma (under “Correct"),
        (TRIPS, "--format edges", "set the format (under “Correct"),
    ],
)
def test_a_page_names_no_flag(table, flag, shown):
    with pytest.raises(msm.InputError) as refused:
        network = msm.read_network(io.BytesIO(table.encode()))
        msm.FairCentrality(network, length=next(iter(network.edge_columns)))
    error = pickle.loads(pickle.dumps(refused.value))
    assert f" ({flag}, " in str(error)
    assert shown in worded(error) and "--" not in worded(error)


def test_a_users_text_that_looks_like_a_flag_stays():
    message = "No node 'a (--directed, directed=True)'."
    assert worded(msm.InputError(message)) == message
