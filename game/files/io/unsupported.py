"""Formats that are known and not read, so that a refusal can name them."""

import re

from game.errors import InputError

_AS_CSV = "save its table as CSV"
_AS_GRAPHML = "convert it to GraphML or CSV"
_AS_MTX = "load it with scipy and save it with scipy.io.mmwrite"
# How the bytes start: the name, and what to do.
_BINARY = {
    rb"(?s)PK.{28}mimetypeapplication/vnd\.oasis\.opendocument\.(?!spreadsheet)": (
        "an OpenDocument text or drawing",
        _AS_CSV,
    ),
    rb"(?s)PK.{28}Index/": ("an Apple Numbers file", "export it as .xlsx or CSV"),
    rb"MATLAB \d\.\d MAT": ("a MATLAB .mat file", _AS_MTX),
    rb"\x89HDF": ("an HDF5 file", _AS_CSV),
    rb"PAR1\x15": ("a Parquet file", _AS_CSV),
    rb"ARROW1\0|FEA1\0": ("an Arrow or Feather file", _AS_CSV),
    rb"SQLite format 3\0": ("an SQLite database", _AS_CSV),
    rb"RD[XA][23]\n|X\n\0\0\0": ("an R data file", "save its table with write.csv"),
    rb"\x80[\x02-\x05]": ("a Python pickle", "load it and pass the graph to the library"),
    rb"\$FL[23]@": ("an SPSS file", _AS_CSV),
    rb"<stata_dta>": ("a Stata file", _AS_CSV),
    rb"%PDF-": ("a PDF document", _AS_CSV),
    rb"\{\\rtf": ("an RTF document", "save it as plain text"),
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a": ("a picture", "pass the table itself"),
    rb"7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd": ("a 7z, RAR or zstd archive", "unpack it first"),
}
_TEXT = {
    r"version https://git-lfs": ("a Git LFS pointer, not the data", "run 'git lfs pull'"),
    r"(?i)\s*<(!doctype\s+)?html": ("a web page, not the data", "download the raw file"),
}
# These could pass for tables: how the text starts, and how the file's name ends.
_GRAPHS = {
    "DIMACS": (r"\s*(c\b.*\n)*p +[a-z]+ +\d+ +\d+\s", ""),
    "Harwell-Boeing": (
        r".*\n[ \d]+\n(?i:[rcpi][suhzr][ae]) +\d+ +\d+ +\d+.*\n *\(",
        "rua rsa hb rb",
    ),
    "Graphviz DOT": (r"\s*(strict\s+)?(di)?graph\s+(\w+\s*|\".*\"\s*)?\{\s*[^\s']", "dot gv"),
    "UCINET DL": (r"(?i)\s*dl[\s,]+n[rcm]?\s*=", "dl"),
    "GUESS GDF": (r"(?i)\s*nodedef>", "gdf"),
    "LEDA": (r"(#.*\n|\s)*LEDA\.GRAPH", "leda"),
    "Tulip": (r"\s*\(tlp ", "tlp"),
    "networkx's adjacency list": ("", "adjlist"),
    "LGL": ("", "lgl"),
    "Cytoscape's SIF": ("", "sif"),
    "PrefLib's weighted digraph": ("", "wmd"),
    "Trivial Graph Format": ("", "tgf"),
    "a Python dict, where JSON has double quotes": (r"\s*\{\s*('[^']*'|\d+)\s*:", ""),
    # After an open quote, the bullets are in a table's cell.
    "YAML": (r'(---\n)?(?:[^:\n"]|"[^"\n]*")+:\n\s*- ', "yaml yml"),
}


def refuse_binary(data: bytes) -> None:
    for opening, (name, fix) in _BINARY.items():
        if re.match(opening, data):
            raise InputError(f"it is {name}, which is not read; {fix}")


def refuse_stand_in(head: str) -> None:
    for opening, (name, fix) in _TEXT.items():
        if re.match(opening, head):
            raise InputError(f"it is {name}; {fix}")


def refuse_graph(head: str, ending: str) -> None:
    for name, (opening, endings) in _GRAPHS.items():
        if (opening and re.match(opening, head)) or ending in endings.split():
            misnamed = ", or rename it if it is misnamed" if ending in endings.split() else ""
            raise InputError(f"its format is not read: {name}; {_AS_GRAPHML}{misnamed}")
