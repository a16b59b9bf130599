"""Seeded random networks, in time linear in their size."""

from msm_core.network.generators.cover import COVER_FAMILIES, cover_family
from msm_core.network.generators.models import (
    GROUP,
    barabasi_albert,
    block_model,
    erdos_renyi,
    homophily,
    kronecker,
)
