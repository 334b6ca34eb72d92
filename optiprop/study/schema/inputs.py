"""The sections that describe a design, together."""

from optiprop.reading.document import KeyPath, dotted
from optiprop.reading.entries import Section
from optiprop.study.schema.convoy import Convoy
from optiprop.study.schema.engine import Engine
from optiprop.study.schema.hull import Hull
from optiprop.study.schema.limits import Limits
from optiprop.study.schema.methods import Measured, Models
from optiprop.study.schema.operation import Costs, Operation
from optiprop.study.schema.propeller import Propeller
from optiprop.study.schema.role import Declaration, walk
from optiprop.study.schema.waterway import Water, Waterway


class Inputs(Section):
    """The sections of a study that describe a design."""

    hull: Hull
    convoy: Convoy | None = None
    propeller: Propeller
    engine: Engine
    operation: Operation
    waterway: Waterway
    water: Water
    models: Models
    measured: Measured
    limits: Limits
    costs: Costs


# Every key of those sections by its dotted path, with a table's columns under row 0.
DECLARATIONS = {dotted(path): declaration for path, declaration in walk(Inputs)}


def declaration_at(path: KeyPath) -> Declaration | None:
    return DECLARATIONS.get(dotted(tuple(0 if isinstance(part, int) else part for part in path)))
