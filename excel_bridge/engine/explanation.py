"""The tree of steps behind a figure."""

from collections.abc import Iterator
from typing import NamedTuple

from excel_bridge.engine.formula import READABLE
from excel_bridge.engine.model import Calculation
from excel_bridge.engine.text import Text
from excel_bridge.engine.units import show

_OVERRIDDEN = Text("set by the user", "ingesteld door de gebruiker", "fixé par l'utilisateur")
_INPUT = Text("input", "invoer", "donnée")
_MISSING = Text("not given", "niet opgegeven", "non fourni")
_SEE_ABOVE = Text("see above", "zie hoger", "voir plus haut")


class Step(NamedTuple):
    depth: int
    name: str
    label: str
    shown: str
    formula: str
    source: str


def step(calculation: Calculation, name: str, language: str = "en", depth: int = 0) -> Step:
    figure, value = calculation.model.figures[name], calculation.values.get(name)
    if name in calculation.overrides:
        formula = _OVERRIDDEN(language)
    else:
        formula = READABLE.write(figure.formula) if figure.formula else _INPUT(language)
    shown = _MISSING(language) if value is None else show(value, figure.unit, figure.places, language)
    return Step(depth, name, figure.label(language), shown, formula, figure.source(language))


def explain(calculation: Calculation, name: str, language: str = "en") -> list[Step]:
    """Depth first. A figure that is used twice is worked out once."""
    seen: set[str] = set()

    def walk(name: str, depth: int) -> Iterator[Step]:
        figure, own = calculation.model.figures[name], step(calculation, name, language, depth)
        if calculation.formula(figure) is None:
            yield own
        elif name in seen:
            yield own._replace(formula=_SEE_ABOVE(language))
        else:
            seen.add(name)
            yield own
            for used in figure.uses:
                yield from walk(used, depth + 1)

    return list(walk(calculation.model.figure(name).name, 0))
