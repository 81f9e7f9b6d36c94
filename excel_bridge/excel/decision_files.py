"""Where the decision file is that a formula names."""

from pathlib import Path

from excel_bridge.engine.errors import WaccError
from excel_bridge.engine.messages import tr
from excel_bridge.excel.onedrive import is_web_address, local_path


def locate(given: str) -> str:
    """Our VBA sends a file as WORKBOOK|NAME. Windows and OneDrive allow no | in a name."""
    workbook, _, name = map(str.strip, given.rpartition("|"))
    if is_web_address(name):
        return str(_synchronised(name))
    if not workbook or Path(name).is_absolute():
        return name
    if not is_web_address(workbook) and not Path(workbook).is_absolute():
        raise WaccError(tr("Save this workbook first, so that {name} can be found beside it.", name=name))
    return str(_synchronised(workbook).parent / name)


def _synchronised(address: str) -> Path:
    if found := local_path(address):
        return found
    raise WaccError(
        tr(
            "{address} was not found on this computer. Synchronise its folder with OneDrive, "
            "or give the decision file's full path.",
            address=address,
        )
    )
