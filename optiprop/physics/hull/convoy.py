"""Ours: a pusher or a motor ship with its barges, taken as one hull. That unit is the lead."""

from optiprop.compiled.elementary import at_least, at_most, clamp, select
from optiprop.compiled.jit import formula
from optiprop.physics.water import dynamic_pressure

# Fitted to Zentari's (2023) model tests: see docs/convoys.py.
PUSHER_DRAG, BOTTOM_GAIN_OF_TWO_ABREAST = 0.095, 1.03


@formula
def outline(
    lead_length: float,
    lead_beam: float,
    barge_length: float,
    barge_beam: float,
    barges_abreast: float,
    barges_in_line: float,
    barges_alongside: float,
) -> tuple[float, float, float, float, float]:
    """Length and beam over all [m], the length of a rectangle of the same area [m], barges, and units abreast."""
    ahead = select(barges_in_line > 0.0, barges_abreast, 0.0)
    barges = ahead * barges_in_line + barges_alongside
    length = barges_in_line * barge_length + at_least(lead_length, select(barges_alongside > 0.0, barge_length, 0.0))
    beam = at_least(ahead * barge_beam, lead_beam + barges_alongside * barge_beam)
    area = lead_length * lead_beam + barges * barge_length * barge_beam
    return length, beam, area / beam, barges, at_least(ahead, 1.0 + barges_alongside)


@formula
def mean_draught(
    lead_length: float, lead_beam: float, lead_draught: float, draught: float, equivalent_length: float, beam: float
) -> tuple[float, float]:
    """The draught over the area that the units cover [m], and the lead's share of L B T [-]."""
    covered = lead_length * lead_beam / (equivalent_length * beam)
    mean = draught + covered * (lead_draught - draught)
    return mean, covered * lead_draught / mean


@formula
def mean_coefficient(of_lead: float, of_barge: float, lead_share: float) -> float:
    return of_barge + lead_share * (of_lead - of_barge)


@formula
def wetted_surface(
    lead_surface: float,
    lead_length: float,
    lead_draught: float,
    barge_surface: float,
    barge_length: float,
    draught: float,
    barges: float,
    barges_abreast: float,
    barges_in_line: float,
    barges_alongside: float,
) -> float:
    """That of the units, less the sides that touch [m2]."""
    touching = (
        (barges_in_line * (barges_abreast - 1.0) + at_least(barges_alongside - 1.0, 0.0)) * barge_length * draught
    )
    touching += at_most(barges_alongside, 1.0) * at_most(lead_length, barge_length) * at_most(lead_draught, draught)
    return lead_surface + barges * barge_surface - 2.0 * touching


@formula
def section_area(
    lead_section: float, barge_section: float, barges_abreast: float, barges_in_line: float, barges_alongside: float
) -> float:
    """The greatest section under water [m2]."""
    ahead = select(barges_in_line > 0.0, barges_abreast, 0.0) * barge_section
    return at_least(ahead, lead_section + barges_alongside * barge_section)


@formula
def deepest_draught(draught: float, lead_draught: float, tips_below_keel: float) -> float:
    return at_least(draught, lead_draught + tips_below_keel)


@formula
def held_draught(draught: float, least: float, greatest: float) -> float:
    return clamp(draught, least, greatest)


@formula
def form_resistance(
    of_one_hull: float, lead_section: float, flow_speed: float, density: float, pusher_drag: float
) -> float:
    """With the drag of the pusher's blunt ends and of the gap ahead of it [N]."""
    return of_one_hull + pusher_drag * lead_section * dynamic_pressure(flow_speed, density)


@formula
def bottom_resistance(of_one_abreast: float, abreast: float, bottom_gain: float) -> float:
    """What the bed adds [N]. Less water escapes from under a broad formation. Three abreast count as two."""
    return of_one_abreast * (1.0 + bottom_gain * at_most(abreast - 1.0, 1.0))


@formula
def ballast_and_least_payload(
    lead_displacement: float, lead_lightship: float, lead_payload: float, barge_payload: float
) -> tuple[float, float]:
    """A motor ship's ballast, and the payload of the unit that has least [kg]."""
    return lead_displacement - lead_lightship - lead_payload, at_most(lead_payload, barge_payload)
