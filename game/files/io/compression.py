"""A file's bytes, out of gzip, bzip2, xz or a zip that holds one file."""

import io
import re
import zlib
from importlib import import_module
from typing import IO

from game import limits
from game.errors import InputError
from game.files.io.unsupported import refuse_binary

ZIP, OLD_WORKBOOK, ARRAY = BINARY = b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\x93NUMPY"
_PACKED = {"gzip": rb"\x1f\x8b", "bz2": rb"BZh[1-9]1AY", "lzma": rb"\xfd7zXZ"}
_NO_CONTENT = r"(^|/)(__MACOSX/|\.(?!\.?/)|$)"  # Hidden files and folders, but not ./m.csv.
_DAMAGED = "the compressed data is cut short or damaged"


def at_most(stream: IO[bytes], limit: int, complaint: str) -> bytes:
    data = io.BytesIO()
    while chunk := stream.read(1 << 20):
        if isinstance(chunk, str):
            raise InputError("the stream gives text; open the file with mode 'rb'")
        data.write(chunk)
        if data.tell() > limit:
            raise InputError(complaint)
    return data.getvalue()


def unpacked(data: bytes) -> tuple[bytes, str | None]:
    """The content, and its own name if it has one."""
    limit, inner = limits.unpacked_limit(len(data)), None
    complaint = f"it unpacks past the limit of {limit:,} bytes; unpack it first"
    if data.startswith(ZIP):
        refuse_binary(data)
        data, inner = _unzipped(data, limit, complaint)
    for name, magic in _PACKED.items():
        if re.match(magic, data):
            module = import_module(name)
            try:
                data = at_most(module.open(io.BytesIO(data)), limit, complaint)
            except (OSError, EOFError, zlib.error, getattr(module, "LZMAError", OSError)):
                raise InputError(_DAMAGED) from None
            break
    if data[257:263] in (b"ustar\0", b"ustar ") and b"\0" in data[:257]:
        raise InputError("it is a tar archive; unpack it and pass the graph file inside")
    if data.startswith(ZIP) or not _is_plain(data):
        refuse_binary(data)
    return data, inner


def check_zip_size(data: bytes, stored_bytes: int) -> None:
    """Refuse a workbook or an .npz whose parts unpack past the limit."""
    import zipfile

    limit = limits.unpacked_limit(stored_bytes)
    if sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).filelist) > limit:
        raise InputError(f"it unpacks past the limit of {limit:,} bytes; save it as CSV")


def _is_plain(data: bytes) -> bool:
    """Whether it surely is text, which spares compiling the patterns of the binary formats."""
    return bool(re.fullmatch(rb"[^%{<\0-\x08\x80-\xff][^\0-\x08\x80-\xff]*", data[:200]))


def _unzipped(data: bytes, limit: int, complaint: str) -> tuple[bytes, str | None]:
    """The zip's one file, or the zip itself if it is a workbook or numpy's."""
    import zipfile

    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        names = [name for name in archive.namelist() if not re.search(_NO_CONTENT, name)]
        if "word/document.xml" in names:
            raise InputError("it is a Word document, which is not read; save its table as CSV")
        if "xl/workbook.bin" in names:
            raise InputError("it is a binary .xlsb workbook, which is not read; save it as .xlsx")
        if "[Content_Types].xml" in names or {"mimetype", "content.xml"} <= set(names):
            return data, None
        if names and all(name.endswith(".npy") for name in names):
            return data, None
        if len(names) != 1:
            listed = ", ".join(repr(name[-40:]) for name in names[:4]) + (
                ", …" if len(names) > 4 else ""
            )
            raise InputError(
                f"it is a zip of {len(names):,} files ({listed}); unpack it and pass one"
            )
        with archive.open(names[0]) as stream:
            return at_most(stream, limit, complaint), names[0]
    except InputError:
        raise
    except Exception:  # zipfile raises whatever its decompressors do, and more for a password.
        raise InputError("it is a damaged or locked zip or workbook; save it again") from None
