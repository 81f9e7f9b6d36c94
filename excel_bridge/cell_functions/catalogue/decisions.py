"""Decisions."""

from decimal import Decimal
from typing import Annotated

from excel_bridge.analysis import comparison
from excel_bridge.analysis.sensitivity import grid as two_way_grid
from excel_bridge.analysis.sensitivity import swings, tipping_points
from excel_bridge.decisions.arguments import Argument, Language, amount, whole
from excel_bridge.decisions.loading import list_decisions
from excel_bridge.decisions.result import Result
from excel_bridge.decisions.result import rate as work_out
from excel_bridge.engine import cells
from excel_bridge.engine.cells import Grid
from excel_bridge.texts import phrases, word

DecisionId = Annotated[
    str, Argument("An id from WACC_DECISIONS, or the path of a decision file.", "vreg-2025-2028", read=cells.text)
]
TariffYear = Annotated[int | None, whole("The tariff year. Default: the decision's first.", 2026, 1900, 2200)]
FigureName = Annotated[str, Argument("A figure's name, such as cost_of_debt.", "cost_of_debt", read=cells.text)]
Overrides = Annotated[
    dict[str, object] | None,
    Argument(
        "Two columns: names of figures, and their values.", [["gearing", 0.55]], read=cells.named_values, is_range=True
    ),
]


def _wacc_label(result: Result, language: str) -> str:
    return result.label(result.calculation.model.figures["wacc"], language)


def rate(decision: DecisionId, year: TariffYear = None, overrides: Overrides = None) -> Decimal:
    """The WACC of a decision, rounded as the regulator does. WACC_STATUS says whether it is final."""
    return work_out(decision, year, overrides).wacc


def figure(decision: DecisionId, name: FigureName, year: TariffYear = None, overrides: Overrides = None) -> Decimal:
    """Any figure of a decision, by its name."""
    return work_out(decision, year, overrides)[name]


def table(
    decision: DecisionId, year: TariffYear = None, overrides: Overrides = None, language: Language = "en"
) -> Grid:
    """The build-up of the WACC: label, value, formula and source."""
    result = work_out(decision, year, overrides)
    if "wacc_nominal" not in result.calculation.values:
        result["wacc"]  # raises, naming the input that is missing
    steps = [(own, result.step(own.name, language)) for own in result.build_up()]
    return [[result.label(own, language), result[own.name], line.formula, line.source] for own, line in steps]


def explain(
    decision: DecisionId,
    name: FigureName,
    year: TariffYear = None,
    overrides: Overrides = None,
    language: Language = "en",
) -> Grid:
    """Every step behind a figure, as an indented tree: label, value, formula, source and name."""
    result = work_out(decision, year, overrides)
    figures, values = result.calculation.model.figures, result.calculation.values
    return [
        [
            "    " * s.depth + result.label(figures[s.name], language),
            values.get(s.name, s.shown),
            s.formula,
            s.source,
            s.name,
        ]
        for s in result.explain(name, language)
    ]


def status(
    decision: DecisionId, year: TariffYear = None, language: Language = "en", overrides: Overrides = None
) -> str:
    """Whether a year's WACC is final, provisional, updated, a draft, second-hand, indicative or the user's own."""
    return word(work_out(decision, year, overrides).status)(language)


def decisions(language: Language = "en") -> Grid:
    """The bundled decisions: id, years, basis, status and title."""
    return [list(decision.summary(language)) for decision in list_decisions()]


def bridge(
    decision: DecisionId,
    year: TariffYear,
    other_decision: Annotated[str, Argument("The decision to compare with.", "brugel-2025-2029", read=cells.text)],
    other_year: Annotated[int | None, whole("Its tariff year.", 2025, 1900, 2200)] = None,
    other_overrides: Overrides = None,
    language: Language = "",
) -> Grid:
    """The difference between two WACCs, split over the parameters. The parts sum exactly."""
    start, end = work_out(decision, year), work_out(other_decision, other_year, other_overrides)
    first, last = (
        [f"{r.decision.id} {r.year} ({word(r.status)(language) if language else r.status})", r.wacc]
        for r in (start, end)
    )
    parts = comparison.bridge(start, end).items()  # without a language they keep their names, for look-ups
    return [first, *([comparison.label_of(name) if language else name, value] for name, value in parts), last]


def sensitivity(
    decision: DecisionId,
    year: TariffYear = None,
    overrides: Overrides = None,
    base: Annotated[Decimal | None, amount("An asset base, to show the effects in euros.", 1_400_000_000)] = None,
    language: Language = "en",
) -> Grid:
    """Each parameter one step down and up: the change in the WACC and in euros, widest first."""
    result, t = work_out(decision, year, overrides), phrases(language)
    head = [t[key] for key in ("value", "step", "wacc_down", "wacc_up", "euros_down", "euros_up")]
    rows: Grid = [[_wacc_label(result, language), *head]]
    rows += [[swing.figure.label(language), *swing[1:]] for swing in swings(result, base=base)]
    return [row[: 5 if base is None else 7] for row in rows]


def tipping(
    decision: DecisionId, year: TariffYear = None, overrides: Overrides = None, language: Language = "en"
) -> Grid:
    """For each input, the smallest change that tips the rounded WACC to the step below and the step above."""
    result, t = work_out(decision, year, overrides), phrases(language)
    rows: Grid = [[_wacc_label(result, language), t["value"], t["to_lower"], t["to_higher"]]]
    return rows + [[tip.figure.label(language), *tip[1:]] for tip in tipping_points(result)]


def grid(
    decision: DecisionId,
    down: Annotated[str, Argument("The figure that varies down the rows.", "gearing", read=cells.text)],
    across: Annotated[str, Argument("The figure that varies across the columns.", "asset_beta", read=cells.text)],
    year: TariffYear = None,
    overrides: Overrides = None,
    language: Language = "en",
) -> Grid:
    """The WACC as two figures each move two steps down and up."""
    result = work_out(decision, year, overrides)
    found = two_way_grid(result, down, across)
    rows: Grid = [[_wacc_label(result, language), *found.across_values]]
    return rows + [[value, *waccs] for value, waccs in zip(found.down_values, found.waccs, strict=True)]


def simulation(
    decision: DecisionId,
    year: TariffYear = None,
    overrides: Overrides = None,
    seed: Annotated[int, whole("The seed of the draws. Default: 0.", 0, 0, 10**9)] = 0,
    language: Language = "en",
) -> Grid:
    """Percentiles of the WACC over 100,000 Monte Carlo draws, with each parameter's step as its standard deviation."""
    from excel_bridge.analysis.simulation import simulate  # NumPy is loaded only here

    result = work_out(decision, year, overrides)
    rows: Grid = [[phrases(language)["percentile"], _wacc_label(result, language)]]
    return rows + [[level / 100, wacc] for level, wacc in simulate(result, seed=seed).wacc.items()]
