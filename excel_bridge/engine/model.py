"""A set of figures, and their values under a set of overrides."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal, DecimalException, localcontext
from functools import cached_property
from typing import Any

from excel_bridge.engine.arithmetic import CONTEXT, EXACT, Arithmetic, N
from excel_bridge.engine.errors import WaccError, unknown
from excel_bridge.engine.expression import Call, Expr, Name
from excel_bridge.engine.figure import Figure
from excel_bridge.engine.messages import tr

_Steps = list[tuple[Figure, Callable[[Mapping[str, Any]], Any]]]


class Model:
    """Figures in the order of their definition, so each comes after those that it uses."""

    def __init__(self, figures: Iterable[Figure]) -> None:
        self.figures = {figure.name: figure for figure in figures}
        self._steps: dict[tuple[Arithmetic[Any], frozenset[str] | None], _Steps] = {}

    def figure(self, name: str) -> Figure:
        found = self.figures.get(name) or self.figures.get(name.strip().lower())
        if found is None:
            raise unknown(tr("figure"), name, self.figures)
        return found

    def parse(self, raw: Mapping[str, object]) -> dict[str, Decimal]:
        parsed: dict[str, Decimal] = {}
        for name, value in raw.items():
            figure = self.figure(name)
            if figure.name in parsed:
                raise WaccError(tr("{figure} is set twice. Keep one value.", figure=figure.mention))
            parsed[figure.name] = figure.parse(value)
        return parsed

    def calculate(self, overrides: Mapping[str, Decimal] | None = None) -> "Calculation":
        """An override is used as given, unrounded; only what depends on it is computed again."""
        if not overrides:
            return Calculation(self, {}, self._own_values)
        return Calculation(self, overrides, self.recompute(EXACT, self._own_values, overrides))

    def recompute(self, arithmetic: Arithmetic[N], base: Mapping[str, N], fixed: Mapping[str, N]) -> dict[str, N]:
        """`base` with the `fixed` values put in and carried through, in any kind of number."""
        return _run(self._plan(arithmetic, frozenset(fixed)), {**base, **fixed})

    def behind(self, names: Iterable[str], stop_at: Iterable[str] = ()) -> list[Figure]:
        """The named figures and all that they come from, in order."""
        wanted, stops = set(names), set(stop_at)
        waiting = list(wanted)
        while waiting:
            if (name := waiting.pop()) in self.figures and name not in stops:
                waiting += (new := set(self.figures[name].uses) - wanted)
                wanted |= new
        return [figure for name, figure in self.figures.items() if name in wanted]

    @cached_property
    def _own_values(self) -> dict[str, Decimal]:
        given = {name: figure.given for name, figure in self.figures.items() if figure.given is not None}
        return _run(self._plan(EXACT, None), given)

    def _plan(self, arithmetic: Arithmetic[N], fixed: frozenset[str] | None) -> _Steps:
        if (arithmetic, fixed) not in self._steps:
            changed, steps = set(fixed or ()), []
            for name, figure in self.figures.items():
                if figure.formula and name not in changed and (fixed is None or changed.intersection(figure.uses)):
                    changed.add(name)
                    steps.append((figure, arithmetic.compile(figure.formula)))
            self._steps[arithmetic, fixed] = steps
        return self._steps[arithmetic, fixed]


def _run(steps: _Steps, values: dict[str, N]) -> dict[str, N]:
    with localcontext(CONTEXT):
        for figure, compute in steps:
            try:
                values[figure.name] = compute(values)
            except KeyError:
                values.pop(figure.name, None)
            except (DecimalException, ZeroDivisionError):
                raise WaccError(
                    tr(
                        "{name} cannot be computed: its inputs lead to a division by zero or an impossible power. "
                        "Check the values that it comes from.",
                        name=figure.mention,
                    )
                ) from None
    return values


@dataclass(frozen=True)
class Calculation:
    """`values` holds every figure that could be computed. The others are missing, never zero."""

    model: Model
    overrides: Mapping[str, Decimal]
    values: Mapping[str, Decimal]

    def __getitem__(self, name: str) -> Decimal:
        name = self.model.figure(name).name
        if name not in self.values:
            needed = [self.model.figures[own] for own in self.missing_inputs(name)]
            raise WaccError(
                tr(
                    "{name} is missing: it needs {needed}. Set {first} as an override.",
                    name=self.model.figures[name].mention,
                    needed=", ".join(figure.mention for figure in needed),
                    first=needed[0].name,
                )
            )
        return self.values[name]

    def formula(self, figure: Figure) -> Expr | None:
        """The formula in force: none for an input or an overridden figure."""
        return None if figure.name in self.overrides else figure.formula

    def missing_inputs(self, name: str) -> list[str]:
        return list(dict.fromkeys(self._missing(self.model.figures[name])))

    @cached_property
    def _needs(self) -> dict[str, list[str]]:
        return {}

    def _missing(self, expression: Expr) -> Iterable[str]:
        if isinstance(expression, Name) and expression.name not in self.values:
            name, rule = expression.name, self.model.figures[expression.name].rule
            if name not in self._needs:
                self._needs[name] = [name] if rule is None else list(dict.fromkeys(self._missing(rule)))
            yield from self._needs[name]
        elif isinstance(expression, Call):
            arguments = expression.arguments
            if expression.operation == "IF_GIVEN":
                arguments = (arguments[2 if any(self._missing(arguments[0])) else 1],)
            for argument in arguments:
                yield from self._missing(argument)
