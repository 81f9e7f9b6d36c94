"""Changing a few elements of an XML text. A parser would respell the rest, and drop prefixes that Excel needs."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache

from excel_bridge.file_formats.xml_text import escape, printable

_ATTRIBUTES = r"""(?:\s+[\w:.-]+\s*=\s*(?:"[^"]*"|'[^']*'))*+\s*"""
_ATTRIBUTE = re.compile(r"""([\w:.-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')""")
_TAG = re.compile(rf"<!--.*?-->|<!\[CDATA\[.*?]]>|<(/?)([\w:.-]+){_ATTRIBUTES}(/?)>", re.DOTALL)
_ENTITY = re.compile(r"&(?:#x([0-9a-fA-F]+)|#([0-9]+)|(amp|lt|gt|quot|apos));|<!\[CDATA\[(.*?)]]>", re.DOTALL)
_ENTITIES = {"amp": "&", "lt": "<", "gt": ">", "quot": '"', "apos": "'"}
_CODED = re.compile("_x([0-9A-Fa-f]{4})_")  # how Excel spells a control character
DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'


def unescape(text: str) -> str:
    def plain(found: re.Match[str]) -> str:
        if found[4] is not None:
            return found[4]
        return _ENTITIES[found[3]] if found[3] else chr(int(found[1], 16) if found[1] else int(found[2]))

    return _ENTITY.sub(plain, text) if "&" in text or "<" in text else text


def coded(text: str) -> str:
    """Text as Excel stores it, which is not yet escaped for XML."""
    return _CODED.sub(r"_x005F\g<0>", printable(text)).replace("\r", "_x000D_")


def decoded(text: str) -> str:
    return _CODED.sub(lambda found: chr(int(found[1], 16)), text) if "_x" in text else text


def text_element(text: str) -> str:
    return f'<t xml:space="preserve">{escape(coded(text))}</t>'


@dataclass
class Element:
    tag: str
    attributes: dict[str, str] = field(default_factory=dict)  # escaped, as in the file
    body: str = ""

    def get(self, name: str, default: str = "") -> str:
        return unescape(self.attributes.get(name, default))

    def is_on(self, name: str) -> bool:
        return self.attributes.get(name) in ("1", "true")

    def set(self, **values: object) -> "Element":
        """None removes an attribute."""
        for name, value in values.items():
            if value is None:
                self.attributes.pop(name, None)
            elif name not in self.attributes or self.get(name) != str(value):
                self.attributes[name] = escape(str(value)).replace('"', "&quot;").replace("\n", "&#10;")
        return self

    def copy(self) -> "Element":
        return Element(self.tag, dict(self.attributes), self.body)

    @property
    def link(self) -> str:
        """The id of the relationship that it points at."""
        return next((value for name, value in self.attributes.items() if name.endswith(":id")), "")

    @property
    def text(self) -> str:
        return unescape(self.body)

    @text.setter
    def text(self, text: str) -> None:
        if text != self.text:
            self.body = escape(text)

    def __str__(self) -> str:
        opening = self.tag + "".join(f' {name}="{value}"' for name, value in self.attributes.items())
        return f"<{opening}>{self.body}</{self.tag}>" if self.body else f"<{opening}/>"


def attributes_of(text: str) -> dict[str, str]:
    return {name: double or single.replace('"', "&quot;") for name, double, single in _ATTRIBUTE.findall(text)}


@cache
def _pattern(name: str) -> re.Pattern[str]:
    return re.compile(rf"<((?:\w+:)?(?:{name}))({_ATTRIBUTES})(?:/>|>(.*?)</\1\s*>)", re.DOTALL)


def _element(found: re.Match[str]) -> Element:
    return Element(found[1], attributes_of(found[2]), found[3] or "")


def find_all(xml: str, name: str) -> Iterator[Element]:
    """`name` has no prefix, and may be several names with | between them."""
    return map(_element, _pattern(name).finditer(xml))


def find(xml: str, name: str) -> Element:
    """An empty element if there is none."""
    return next(find_all(xml, name), None) or Element(name)


def has(xml: str, name: str) -> bool:
    return bool(_pattern(name).search(xml))


def edit(xml: str, name: str, change: Callable[[Element], Element | Sequence[Element] | None]) -> str:
    """`change` alters an element, or returns those that replace it. One that stays the same keeps its spelling."""

    def changed(found: re.Match[str]) -> str:
        element = _element(found)
        new = change(element)
        elements = [element] if new is None else [new] if isinstance(new, Element) else list(new)
        return found[0] if elements == [_element(found)] else "".join(map(str, elements))

    return _pattern(name).sub(changed, xml)


def with_child(xml: str, child: object, order: Sequence[str]) -> str:
    """A new child of the root, at its place in the schema's `order`."""
    text, depth, at = str(child), 0, 0
    earlier = order[: order.index(re.split(r"[\s/>]", text[1:], maxsplit=1)[0]) + 1]
    for tag in (tag for tag in _TAG.finditer(xml) if tag[2]):
        depth += -1 if tag[1] else 0 if tag[3] else 1
        if not at or (depth == 1 and tag[2] in earlier):
            at = tag.end()
    return xml[:at] + text + xml[at:]


def with_items(xml: str, name: str, items: Sequence[object], order: Sequence[str]) -> str:
    """More items at the end of a list such as `mergeCells`, which is added if it is not there."""
    if not items:
        return xml
    if not re.search(rf"<{name}[\s/>]", xml):
        return with_child(xml, Element(name, {}, "".join(map(str, items))), order)

    def extend(holder: Element) -> None:
        if holder.tag == name:
            holder.body += "".join(map(str, items))
            holder.set(count=int(holder.get("count")) + len(items) if holder.get("count") else None)

    return edit(xml, name, extend)
