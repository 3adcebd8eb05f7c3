"""A file's JSON, parsed once and within the limit on nesting."""

import json
import re
import sys
from collections import Counter
from functools import partial
from itertools import accumulate
from typing import Any

from game.errors import InputError
from game.files.io.input_file import LineError, Source, shown
from game.limits import MAX_NESTING

_DEEPER = {"[": 1, "{": 1, "]": -1, "}": -1, "\n": 0}
_STRING = r'"(?:[^"\\]++|\\.)*+"?'


def is_object(source: Source) -> bool:
    """Whether the file starts as one JSON object, and not as a record on each line."""
    head = "" if source.is_binary else source.text[:20_000]
    return bool(re.match(r'\s*\{\s*"', head)) and not re.match(r"\{.*\}\n\{", head)


def parse(source: Source) -> Any:
    """The document, with numbers as they were written, since they are labels."""
    if source.document is None:
        _check_nesting(source.text)
        try:
            hook = partial(_object, {})
            source.document = json.loads(
                source.text, parse_int=sys.intern, parse_float=sys.intern, object_pairs_hook=hook
            )
        except json.JSONDecodeError as error:
            cause = f"the JSON is malformed or cut short ({error.msg})"
            raise LineError(error.lineno, cause) from None
    return source.document


def _check_nesting(text: str) -> None:
    outline = re.sub(rf'(?:{_STRING}|[^"\[\]{{}}\n]++)++', "", text)
    for place, depth in enumerate(accumulate(map(_DEEPER.__getitem__, outline))):
        if depth > MAX_NESTING:
            line = outline.count("\n", 0, place) + 1
            raise LineError(line, f"the nesting is past the limit of {MAX_NESTING} levels")


def _object(ids: dict[tuple[str, ...], list[str]], pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    # A node's id recurs in each of its edges, and one copy of it is enough.
    for key in ("source", "target"):
        value = fields.get(key)
        if type(value) is str:
            fields[key] = sys.intern(value)
        elif type(value) is list and len(value) == 2 and type(value[0]) is type(value[1]) is str:
            fields[key] = ids.setdefault(tuple(value), value)
    if len(fields) < len(pairs):
        repeated = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise InputError(f"the key {shown(repeated)} is given twice; merge the two")
    return fields
