"""The kinds of problem that the command line, the pages and stored files know."""

from msm_core.problems import centrality, cover, influence, siting

KINDS = {kind.name: kind for kind in (centrality.KIND, influence.KIND, cover.KIND, siting.KIND)}
