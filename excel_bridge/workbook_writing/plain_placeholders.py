"""The placeholders that only look something up, which are all those of the built-in templates.

Loading jinja2 and compiling them would take a tenth of an annex's time. Python parses these forms as jinja2 does.
"""

import ast
import re
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any

_SIGNS_IN_BOTH = re.compile(r"""[\w .,()\[\]"]*""", re.ASCII)
_JINJA_CONSTANTS = ("true", "false", "none")
_BRACES = re.compile(r"\{\{([^{}]*)\}\}")


class NotPlain(Exception):
    """The placeholder needs jinja2, if only to say what is wrong with it."""


@lru_cache(maxsize=1024)
def _parsed(source: str) -> ast.expr | None:
    try:
        return ast.parse(source.strip(), mode="eval").body if _SIGNS_IN_BOTH.fullmatch(source) else None
    except (SyntaxError, RecursionError, MemoryError):
        return None


def plain_value(source: str, scope: Mapping[str, object], names: Mapping[str, object]) -> object:
    def value(node: ast.expr | None) -> Any:
        match node:
            case ast.Name(name) if name not in _JINJA_CONSTANTS and (name in scope or name in names):
                return scope[name] if name in scope else names[name]
            case ast.Attribute(owner, key) if isinstance(found := value(owner), dict) and key in found:
                return found[key]
            case ast.Constant(str() | int() as constant):
                return constant
            case ast.List(items):
                return [value(item) for item in items]
            case ast.UnaryOp(ast.Not(), operand):
                return not value(operand)
            case ast.BoolOp(ast.Or(), [first, second]):
                return value(first) or value(second)
            case ast.IfExp(test, then, otherwise):
                return value(then if value(test) else otherwise)
            case ast.Call(ast.Name() as name, arguments, []) if callable(function := value(name)):
                return function(*map(value, arguments))
        raise NotPlain

    return value(_parsed(source))


def plain_text(text: str, value_of: Callable[[str], object]) -> str:
    pieces = _BRACES.split(text)
    if any("{" in words or "\r" in words for words in pieces[::2]):
        raise NotPlain
    pieces[1::2] = (str(value_of(source)) for source in pieces[1::2])
    return "".join(pieces)
