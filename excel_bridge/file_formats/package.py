"""The links between the parts of an Office package."""

import posixpath

from defusedxml import ElementTree


def _links(parts: dict[str, bytes], workbook: str, kind: str) -> dict[str, str]:
    return {
        link.get("Id"): posixpath.normpath(posixpath.join("/xl", link.get("Target"))).lstrip("/")
        for link in ElementTree.fromstring(parts[f"xl/_rels/{workbook}.rels"])
        if link.get("Type", "").endswith(f"/{kind}")
    }


def worksheet_parts(parts: dict[str, bytes], workbook: str) -> dict[str, bytes]:
    """The worksheets by relationship id. Chart sheets hold no cells and are left out."""
    return {link: parts[name] for link, name in _links(parts, workbook, "worksheet").items()}


def styles_name(parts: dict[str, bytes]) -> str:
    return next(iter(_links(parts, "workbook.xml", "styles").values()), "xl/styles.xml")


def styles_part(parts: dict[str, bytes]) -> bytes:
    """Empty for a workbook without styles."""
    return parts.get(styles_name(parts), b"")
