"""What the operator lets sources reach. An administrator chooses only within these bounds."""

from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path

from . import declared
from .variable import refuse_to_start


@dataclass(frozen=True)
class SourceBounds:
    folders: list[Path]
    secrets: Path | None
    quiet_seconds: int


def read(data_dir: Path) -> SourceBounds | None:
    folders, secrets = declared.SOURCE_FOLDERS.value, declared.SOURCE_SECRETS.value
    if not (folders or secrets):
        return None
    if secrets and not find_spec("paramiko"):
        refuse_to_start(["EXDATE_SOURCE_SECRETS is set, but SFTP is not installed. Install exdate[sftp]."])
    for folder in folders:
        if data_dir.is_relative_to(folder) or folder.is_relative_to(data_dir / "mail"):
            refuse_to_start([f"Take {folder} out of EXDATE_SOURCE_FOLDERS: Exdate's own data could be read there."])
        if secrets and (secrets.is_relative_to(folder) or folder.is_relative_to(secrets)):
            refuse_to_start([f"Keep EXDATE_SOURCE_SECRETS apart from {folder}, which sources may read."])
    if secrets and data_dir.is_relative_to(secrets):
        refuse_to_start(["Set EXDATE_SOURCE_SECRETS to a folder of its own, which does not hold EXDATE_DATA_DIR."])
    return SourceBounds(folders, secrets, declared.SOURCE_QUIET_SECONDS.value)
