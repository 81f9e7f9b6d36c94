"""Text as a workbook can hold it."""

import re

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_LONGEST_TEXT = 32_767


def printable(text: str) -> str:
    return _NOT_IN_XML.sub("\ufffd", text)[:_LONGEST_TEXT]


def escape(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
