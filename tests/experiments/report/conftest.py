import sqlite3
from contextlib import closing

import pytest
from locations import FIXTURES


@pytest.fixture
def folder(tmp_path):
    """A version-1 store whose numbers can be worked out by eye."""
    with closing(sqlite3.connect(tmp_path / "results.sqlite")) as database:
        database.executescript((FIXTURES / "store-v1.sql").read_text("utf-8"))
    return tmp_path
