"""Writing a file without ever leaving half of it."""

import os
import stat
from contextlib import suppress
from pathlib import Path


def write_whole(path: str | os.PathLike[str], data: bytes) -> None:
    """Replace the file with `data`, or raise `OSError` and leave it as it was. Its mode stays."""
    if Path(path).exists() and not Path(path).is_file():  # A pipe or a device.
        Path(path).write_bytes(data)
        return
    target = Path(path).resolve()
    draft = target.with_name(f".{target.name}.{os.getpid()}.part")
    try:
        with draft.open("wb") as stream:
            if target.exists():  # Before the data, which may be private.
                _copy_access(target.stat(), draft)
            stream.write(data)
        draft.replace(target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(path)) from None
    finally:
        draft.unlink(missing_ok=True)


def _copy_access(former: os.stat_result, draft: Path) -> None:
    with suppress(OSError, AttributeError):  # Only root may give a file away, and not on Windows.
        os.chown(draft, former.st_uid, former.st_gid)
    with suppress(OSError):  # Some file systems have no modes.
        draft.chmod(stat.S_IMODE(former.st_mode))
