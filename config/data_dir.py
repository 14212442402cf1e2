"""The folder that holds a single machine's database and secrets."""

import os
import secrets
import tempfile
from pathlib import Path

from .environment.variable import refuse_to_start


def default_data_dir(code_dir: Path) -> Path:
    """`data/` in a checkout; the user's own data folder once the package is installed."""
    if (code_dir / "manage.py").exists():
        return code_dir / "data"
    return Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share") / "exdate"


def make_data_dir(path: Path) -> None:
    try:
        path.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        refuse_to_start([f"Set EXDATE_DATA_DIR to a folder that it may write to, not {path} ({error.strerror})."])


def kept_secret(path: Path, size: int = 50) -> str:
    """The secret in `path`, generated on first use. Processes that start together get the same one."""
    if not path.exists():
        make_data_dir(path.parent)
        with tempfile.NamedTemporaryFile("w", dir=path.parent) as draft:
            draft.write(secrets.token_urlsafe(size))
            draft.flush()
            try:
                os.link(draft.name, path)
            except FileExistsError:
                return path.read_text().strip()
    return path.read_text().strip()
