"""A drawing to scale of the stern, seen from behind. Lengths are in metres, upwards from the keel."""

import math
from dataclasses import dataclass

from optiprop.powering.configuration import Lead
from optiprop.powering.methods import SERIES
from optiprop.report.figures.design_figures import Subject
from optiprop.report.figures.figure import COLOURS, INK

_WATER, _LIGHT, _SQUAT, _BED, _PROPELLER = COLOURS[0], COLOURS[2], COLOURS[1], "#8a6d4b", "#b8860b"
# The study gives no freeboard or bilge, so these are only drawn.
_FREEBOARD, _BILGE, _MARGIN = 0.6, 0.4, 0.8


@dataclass(frozen=True)
class Drawing:
    """`svg` holds numbers alone, and `key` a colour and a text for each line in it."""

    svg: str
    key: list[tuple[str, str]]
    caption: str


def _light_draught(subject: Subject) -> tuple[float, str] | None:
    values, design = subject.case.values, subject.design
    own = "lead_draught_m" if subject.case.config.convoy else "draught_m"
    if subject.case.config.convoy is Lead.PUSHER:
        return None
    if "max_propeller_draught" in values:
        return float(values["max_propeller_draught"]), "Light waterline"
    if (least := float(subject.along(own).min())) < subject.along(own)[0] - 0.01:
        return least, "Waterline on the way back"
    if design.get("least_draught_m"):
        return design["least_draught_m"], "Lightest waterline at which it sails"
    if "max_diameter_to_draught" in values:
        return subject.built.propeller_draught, "Lightest waterline for these propellers"
    return None


def _propeller(x: float, y: float, radius: float, blades: int, is_ducted: bool) -> str:
    blade = f'<ellipse cx="{0.56 * radius:.3f}" rx="{0.44 * radius:.3f}" ry="{0.95 * radius / blades:.3f}"'
    fan = "".join(f'{blade} transform="rotate({360 * k / blades:.0f})"/>' for k in range(blades))
    duct = f'<circle r="{1.03 * radius:.3f}" fill="none" stroke="#444" stroke-width="{0.06 * radius:.3f}"/>'
    disc = f'<circle class="disc" r="{radius:.3f}" fill="white" stroke="{_PROPELLER}" stroke-width="0.02"/>'
    hub = f'<circle r="{0.18 * radius:.3f}"/>'
    return f'<g transform="translate({x:.3f} {y:.3f})" fill="{_PROPELLER}">{disc}{fan}{hub}{duct * is_ducted}</g>'


def stern(subject: Subject, blades: int) -> Drawing:
    design, count = subject.design, int(subject.case.values["count"])
    point = min(subject.points, key=lambda leg: math.inf if leg["clearance_m"] is None else leg["clearance_m"])
    beam, radius, draught, squat = design["beam_m"], design["diameter_m"] / 2, point["draught_m"], point["squat_m"] or 0
    deepest = design["design_draught_m"]
    if subject.case.config.convoy:
        beam, deepest = (subject.case.values[f"lead:{name}"] for name in ("beam", "design_draught"))
        draught = point["lead_draught_m"]
    shaft = subject.built.shaft_height
    surface, half = draught + squat, beam / 2 + _MARGIN
    bed = -math.inf if point["depth_m"] is None else surface - point["depth_m"]
    shows_bed = bed > -beam / 3
    top = max(deepest, surface, shaft + radius) + _FREEBOARD
    bottom = min(bed if shows_bed else -1.0, shaft - radius, draught - point["draught_m"]) - 0.4

    def box(x: float, low: float, high: float, style: str) -> str:
        return f'<rect x="{-x:.3f}" y="{low:.3f}" width="{2 * x:.3f}" height="{high - low:.3f}" {style}/>'

    def line(y: float, colour: str, dashes: str = "none", x: float = half) -> str:
        style = f'stroke="{colour}" stroke-width="2" stroke-dasharray="{dashes}" vector-effect="non-scaling-stroke"'
        return f'<path d="M{-x:.3f} {y:.3f}H{x:.3f}" {style}/>'

    shapes = [
        box(half, bottom, surface, 'fill="#dcecf7"'),
        *[box(half, bottom, bed, f'class="bed" fill="{_BED}"')] * shows_bed,
    ]
    shapes.append(box(beam / 2, 0.0, top, f'class="hull" rx="{min(_BILGE, beam / 20):.2f}" fill="#c4c9ce"'))
    is_ducted = SERIES[subject.case.config.series].is_ducted
    shapes += [_propeller(beam * ((k + 0.5) / count - 0.5), shaft, radius, blades, is_ducted) for k in range(count)]
    shapes += [line(surface, _SQUAT), line(draught, _WATER, "7 4", beam / 2)]
    key = [
        (_PROPELLER, f"Propeller of {2 * radius:.2f} m"),
        (_WATER, f"Loaded waterline at rest, {draught:.2f} m"),
        (_SQUAT, f"Waterline under way, with {squat:.2f} m of squat"),
    ]
    if light := _light_draught(subject):
        shapes.append(line(light[0], _LIGHT, "3 4", beam / 2))
        key.append((_LIGHT, f"{light[1]}, {light[0]:.2f} m"))
    if math.isfinite(bed):
        key.append((_BED, f"River bed, {-bed:.2f} m under the keel{'' if shows_bed else ', below the drawing'}"))
    if point["draught_m"] > draught and point["clearance_m"] is not None:
        shapes.append(line(draught - point["draught_m"], INK, "2 3"))
        key.append((INK, f"The barges' bottom, with {point['clearance_m']:.2f} m under it"))
    view = f"{-half:.3f} {-top - 0.1:.3f} {2 * half:.3f} {top + 0.1 - bottom:.3f}"
    upright = f'<g transform="scale(1 -1)">{"".join(shapes)}</g>'
    svg = f'<svg viewBox="{view}" role="img" aria-label="The stern">{upright}</svg>'
    where = f" on {point['name']}, where the under-keel clearance is least" if "legs" in design else ""
    whose = f" of the {lead.replace('-', ' ')}" if (lead := subject.case.config.convoy) else ""
    caption = f"The stern{whose} to scale{where}{', on the median day' * ('gauge' in design)}. "
    return Drawing(svg, key, caption + "The hull's outline and the propellers' spacing are schematic.")
