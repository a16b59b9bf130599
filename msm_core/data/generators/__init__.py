"""Seeded random networks, in time linear in their size."""

from msm_core.data.generators.cover import COVER_FAMILIES, cover_family
from msm_core.data.generators.models import (
    barabasi_albert,
    block_model,
    erdos_renyi,
    homophily,
    kronecker,
)
