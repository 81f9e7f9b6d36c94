"""Reading the package's own TOML files, which every command does first."""

import sys
from pathlib import Path
from typing import Any

if sys.platform == "emscripten":
    from tomllib import loads
else:
    from tomli import loads  # tomllib's own source, compiled: three times as fast


def own_toml(path: Path) -> dict[str, Any]:
    return loads(path.read_text(encoding="utf-8"))
