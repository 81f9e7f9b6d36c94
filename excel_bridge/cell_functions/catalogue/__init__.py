"""Each public function of these modules, and of a regulator's `functions.py`, is a worksheet function."""

from excel_bridge.cell_functions.catalogue import decisions, finance, market, review
from excel_bridge.cell_functions.languages import following_its_language
from excel_bridge.cell_functions.registry import FUNCTIONS as FUNCTIONS
from excel_bridge.cell_functions.registry import functions_in, worksheet_function
from excel_bridge.decisions.regulator import regulators


def _register() -> None:
    """In the manual's order, in which the regulator with most functions comes first."""
    modules = filter(None, (own.part("functions") for own in regulators()))
    of_regulators = sorted(modules, key=lambda module: -len(functions_in(module)))
    for module in (decisions, finance, *of_regulators, review, market):
        for body in functions_in(module):
            worksheet_function(body)
    FUNCTIONS.update({name: following_its_language(function) for name, function in FUNCTIONS.items()})


_register()
