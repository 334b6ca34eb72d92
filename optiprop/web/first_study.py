"""A study to start from, for a ship of which only the class is known."""

import math

from optiprop.study.hull_classes import CLASSES, LIGHT_DRAUGHTS

_TEMPLATE = """\
# A ship of class {name}. All but the class is illustrative: put in your own values.
format: 1
name: Class {name}

hull:
  class: {name}
  tunnel_stern: true

propeller:
  series: Ka 4-70
  count: {count}
  diameter: {diameter:.2f} m

operation:
  draught: {draught:.1f} m
  speed: {speed} km/h

waterway:
  depth: {depth:.1f} m
"""
# Ours, and only meant to give a first design that keeps its limits.
_DIAMETER_TO_DRAUGHT, _LOADED_SHARE, _DEPTH_TO_DRAUGHT, _BEAM_FOR_TWO_SCREWS = 0.45, 0.8, 1.6, 9.0


def study_of_class(name: str) -> str:
    size = CLASSES[name]
    return _TEMPLATE.format(
        name=name,
        count=1 + (size.beam > _BEAM_FOR_TWO_SCREWS),
        diameter=min(_DIAMETER_TO_DRAUGHT * size.design_draught, LIGHT_DRAUGHTS.get(name, math.inf)),
        draught=_LOADED_SHARE * size.design_draught,
        speed=10 if size.is_convoy or size.length < 60 else 12,
        depth=_DEPTH_TO_DRAUGHT * size.design_draught,
    )
