"""Using matplotlib whatever the user's own set-up of it is."""

import os
import sys
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from importlib import import_module
from io import BytesIO
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# No dates, so that the same picture gives the same bytes.
IMAGE_KINDS: dict[str, dict[str, None]] = {
    "png": {},
    "svg": {"Date": None},
    "pdf": {"CreationDate": None},
}
# For labels from files, in which a dollar sign or an underscore is no mathematics.
PLAIN_TEXT: dict[str, Any] = {"parse_math": False, "usetex": False}
_SETTINGS = {
    "pdf.fonttype": 42,  # Publishers refuse Type 3 fonts.
    "svg.hashsalt": "maxmin",
    "text.parse_math": False,
}


def load_matplotlib() -> None:
    """Import it even if MPLBACKEND, as inherited from Jupyter, names a backend that is not here."""
    if "matplotlib" in sys.modules:
        return
    backend = os.environ.pop("MPLBACKEND", None)
    try:
        matplotlib = import_module("matplotlib")
    finally:
        if backend is not None:
            os.environ["MPLBACKEND"] = backend
    if backend:
        with suppress(ValueError):
            matplotlib.rcParams["backend"] = backend


@contextmanager
def own_style(settings: Mapping[str, Any] | None = None) -> Iterator[None]:
    """For the files that we write: matplotlib's defaults and `settings`, and no matplotlibrc."""
    load_matplotlib()
    from matplotlib import style

    with style.context(["default", _SETTINGS, dict(settings or {})]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # A character that the font lacks shows a box.
        yield


def new_axes(size: tuple[float, float]) -> "Axes":
    """Axes on a figure of pyplot's, which a notebook shows and `pyplot.show` opens."""
    load_matplotlib()
    from matplotlib import pyplot

    return pyplot.figure(figsize=size, layout="constrained").add_subplot()


def image(figure: "Figure", kind: str, **settings: Any) -> bytes:
    data = BytesIO()
    figure.savefig(data, format=kind, metadata=IMAGE_KINDS[kind], **settings)
    return data.getvalue()
