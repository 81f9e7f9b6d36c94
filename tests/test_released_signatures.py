"""A call that release 1.0 took still binds in the same way. The list was made from that release, and never changes."""

import inspect
from functools import reduce
from importlib import import_module

from tests.support.paths import DATA

# Their default is None now. That gives the former value, unless `screens` names a regulator who has another.
NOW_OPEN = {
    "cli.market.beta": ("statistic", "vasicek"),
    "market.study.Method": ("statistic", "vasicek"),
    "market.reading.SeriesFile.choose": ("option",),
}


def released():
    """Each line is a module, or under it a function, class, method or property. A default `...` is no plain value."""
    for line in (DATA / "signatures-1.0.txt").read_text("utf-8").splitlines():
        if not line.startswith(" "):
            module = line
            continue
        name, _, parameters = line.strip().removesuffix(")").partition("(")
        yield module, name, inspect.signature(eval(f"lambda {parameters}: None")) if "(" in line else None


def breaks(before, now):
    old, new = list(before.parameters.values()), list(now.parameters.values())
    for place, was in enumerate(old):
        is_named = was.kind in (was.POSITIONAL_OR_KEYWORD, was.KEYWORD_ONLY)
        own = next((own for own in new if (own.name == was.name if is_named else own.kind is was.kind)), None)
        if was.kind is was.POSITIONAL_ONLY:
            own = new[place] if place < len(new) else None
        if own is None or (is_named and own.kind is own.POSITIONAL_ONLY):
            yield f"{was.name} is gone"
        elif was.kind <= was.POSITIONAL_OR_KEYWORD and (own.kind is own.KEYWORD_ONLY or new.index(own) != place):
            yield f"{was.name} has moved"
        elif was.default is not was.empty and (own.default is own.empty or was.default not in (..., own.default)):
            yield f"{was.name} has another default"
    for own in new:
        is_single = own.kind in (own.POSITIONAL_OR_KEYWORD, own.KEYWORD_ONLY)
        if is_single and own.default is own.empty and own.name not in before.parameters:
            yield f"{own.name} is required"


def test_released_calls_bind_as_they_did():
    broken = []
    for module, name, before in released():
        found = reduce(lambda owner, part: getattr(owner, part, None), name.split("."), import_module(module))
        problems = ["it is gone"] if found is None else breaks(before, inspect.signature(found)) if before else []
        meant = [f"{own} has another default" for own in NOW_OPEN.get(f"{module.partition('.')[2]}.{name}", ())]
        broken += [f"{module}.{name}: {problem}" for problem in problems if problem not in meant]
    assert not broken, "\n".join(broken)
