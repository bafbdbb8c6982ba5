"""The shape of a specification's tolerance mask, for panels and for matplotlib alike."""

from dsplab._spec import Spec, centred_limits

Outline = tuple[list[float], list[float], float]


def outlines(spec: Spec, top_db: float, floor: float, roof: float) -> list[Outline]:
    """Each forbidden region: its edge's frequencies and levels, and the level that it fills to."""
    top = min(max(top_db, 0), spec.ripple_db)
    if spec.centred:
        top = centred_limits(spec.ripple_db)[1]
    limits = [(band, top) for band in spec.passbands + spec.transitions]
    limits = sorted(limits + [(band, -spec.atten_db) for band in spec.stopbands])
    edges = [f for band, _ in limits for f in band]
    regions = [(edges, [level for band, level in limits for _ in band], max(roof, top))]
    bottom = top - spec.ripple_db
    below = min(floor, bottom)
    for low, high in spec.passbands:
        regions.append(([low, low, high, high], [below, bottom, bottom, below], below))
    return regions
