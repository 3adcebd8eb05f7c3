"""numpy's .npy and .npz, and scipy's sparse .npz. Nothing is unpickled."""

import io
from typing import Any

import numpy as np

from game import limits
from game.errors import InputError
from game.files.io.compression import ARRAY, check_zip_size
from game.files.io.input_file import Source, shown
from game.files.options import NO_VALUES
from game.graph import Graph, numbered

_SPARSE = {"format", "shape", "data"}  # Among the arrays that scipy.sparse.save_npz writes.


def is_numpy(source: Source) -> bool:
    if source.data.startswith(ARRAY):
        return True
    size = int.from_bytes(source.data[26:28], "little")  # Of the name of a zip's first file.
    return source.is_binary and source.data[30 : 30 + size].endswith(b".npy")


def read(source: Source, *, index: int | None = None, values: str | None = None) -> Graph:
    """A matrix in numpy's .npy or .npz, or in scipy's sparse .npz, with a row for each buyer."""
    if not is_numpy(source):
        raise InputError("it is no .npy or .npz file")
    matrix = _load(source, index, None if values == NO_VALUES else values)
    if matrix.ndim != 2 or matrix.dtype.kind not in "biuf":
        raise InputError("its array is no matrix of real numbers, with a row for each buyer")
    source.check_size(0, sum(matrix.shape), 0)
    if isinstance(matrix, np.ndarray):
        _refuse_if_edges(source, matrix)
        rows, columns = np.nonzero(matrix)
        entries = matrix[rows, columns]
    else:
        # Widened, the parts of one entry cannot wrap round in their sum.
        matrix = matrix.astype(matrix.dtype if matrix.dtype.kind in "bf" else np.int64).tocoo()
        matrix.sum_duplicates()
        matrix.eliminate_zeros()
        rows, columns, entries = matrix.row, matrix.col, matrix.data
    if np.isnan(entries).any():
        raise InputError("the matrix holds NaN; write 0 for no edge")
    # Of a graph's weights, it only matters whether any is other than 1.
    weights = [*map(_text, entries if source.weighing else entries[entries != 1][:1])]
    buyers, items = map(numbered, matrix.shape)
    return source.graph(buyers, items, rows, columns, weights)


def rows(source: Source, index: int | None) -> list[tuple[int, list[str]]]:
    """The array as a table, for a caller that names a layout."""
    array = _load(source, index, None)
    if array.ndim not in (1, 2) or np.prod(array.shape, dtype=float) > limits.MAX_CELLS:
        raise InputError(f"its array is no table of at most {limits.MAX_CELLS:,} cells")
    table = array if isinstance(array, np.ndarray) else array.toarray()
    lines = table[:, None] if table.ndim == 1 else table
    return [
        (line, [*map(_text, cells)]) for line, cells in enumerate(lines if table.size else (), 1)
    ]


def _text(entry: Any) -> str:
    if isinstance(entry, np.bool_):
        return str(int(entry))
    return str(entry).removesuffix(".0") if isinstance(entry, np.floating) else str(entry)


def _refuse_if_edges(source: Source, matrix: Any) -> None:
    height, width = matrix.shape
    if (
        width in (2, 3)
        and height > width
        and (matrix[:, :2] % 1 == 0).all()
        and matrix[:, :2].max() > 1
    ):
        offers = " or ".join(source.offer(format=name) for name in ("matrix", "edges"))
        raise InputError(f"its rows may be those of a matrix, or edges; give {offers}")


def _load(source: Source, index: int | None, name: str | None) -> Any:
    try:
        if source.data.startswith(ARRAY):
            source.choose([source], index, "array")
            return np.load(io.BytesIO(source.data), allow_pickle=False)
        check_zip_size(source.data, source.stored_bytes)
        with np.load(io.BytesIO(source.data), allow_pickle=False) as archive:
            if set(archive.files) >= _SPARSE:
                return _load_sparse(source)
            if name is not None and name not in archive.files:
                known = ", ".join(map(shown, archive.files[:8]))
                raise InputError(f"it has no array {shown(name)}, but {known}")
            return archive[name or source.choose(archive.files, index, "array")]
    except InputError:
        raise
    except Exception as error:  # numpy raises whatever its zip, header and memory do.
        if "pickle" in str(error):
            raise InputError("it holds pickled objects, which are not read; save numbers") from None
        raise InputError("it is a damaged .npy or .npz file; save it again") from None


def _load_sparse(source: Source) -> Any:
    from scipy import sparse

    matrix = sparse.load_npz(io.BytesIO(source.data))
    if hasattr(matrix, "check_format"):  # Loading does not look at the indices.
        matrix.check_format(full_check=True)
    return matrix
