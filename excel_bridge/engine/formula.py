"""An expression written out: as a native Excel formula, or for a reader."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from excel_bridge.engine.expression import Call, Constant, Expr, Name
from excel_bridge.engine.numbers import plain

_BINDING = {"+": 1, "-": 1, "*": 2, "/": 2, "^": 3}
_TIGHTEST = 4
# A binary float can lie just under a decimal tie. Rounding to this many places first restores the tie.
GUARD_PLACES = 12


@dataclass(frozen=True)
class Notation:
    name: Callable[[str], str] = str
    span: Callable[[Sequence[str]], str | None] = lambda names: None  # a range that holds exactly these figures
    for_excel: bool = True

    def write(self, expression: Expr) -> str:
        return self._write(expression)[0]

    def _write(self, expression: Expr) -> tuple[str, int]:
        if isinstance(expression, Name):
            return self.name(expression.name), _TIGHTEST
        if isinstance(expression, Constant):
            return plain(expression.value), _TIGHTEST if expression.value >= 0 else 0
        assert isinstance(expression, Call)
        if expression.operation in _BINDING:
            return self._infix(expression), _BINDING[expression.operation]
        if expression.operation == "SUMPRODUCT":
            return self._sum_of_products(expression.arguments), _TIGHTEST
        return self._function(expression), _TIGHTEST

    def _infix(self, expression: Call) -> str:
        sign, binding = expression.operation, _BINDING[expression.operation]
        (left, left_binding), (right, right_binding) = map(self._write, expression.arguments)
        if left_binding < binding or left_binding == binding == _BINDING["^"]:
            left = f"({left})"
        if right_binding < binding or (right_binding == binding and sign in "-/^"):
            right = f"({right})"
        return left + (sign if self.for_excel else f" {sign.replace('*', '×')} ") + right

    def _function(self, expression: Call) -> str:
        operation, comma = expression.operation, "," if self.for_excel else ", "
        parts = [self.write(argument) for argument in expression.arguments]
        guarded = f"ROUND({parts[0]},{GUARD_PLACES})" if self.for_excel else parts[0]
        if operation == "ROUND":
            return f"ROUND({guarded}{comma}{parts[1]})"
        if operation == "CEILING":
            return f"(-INT(-{guarded}))" if self.for_excel else f"CEILING({guarded})"
        if operation == "IF_POSITIVE":
            parts[0] = (parts[0] if isinstance(expression.arguments[0], Name) else guarded) + ">0"
            return f"IF({comma.join(parts)})"
        if operation == "IF_GIVEN":
            return f"IF(ISNUMBER({parts[0]}){comma}{comma.join(parts[1:])})"
        return f"{operation}({self._span(expression.arguments) or comma.join(parts)})"

    def _sum_of_products(self, arguments: Sequence[Expr]) -> str:
        half = len(arguments) // 2
        left, right = self._span(arguments[:half]), self._span(arguments[half:])
        if left and right:
            return f"SUMPRODUCT({left},{right})"
        return self._function(Call("SUM", tuple(a * b for a, b in zip(arguments, arguments[half:], strict=False))))

    def _span(self, arguments: Sequence[Expr]) -> str | None:
        names = [argument.name for argument in arguments if isinstance(argument, Name)]
        return self.span(names) if len(names) == len(arguments) else None


EXCEL = Notation()
READABLE = Notation(for_excel=False)
