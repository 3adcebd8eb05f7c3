from pathlib import Path

import pytest


@pytest.fixture
def config(in_tmp_path):
    """Write a file in the working folder, and return its name."""

    def write(text, name="mine.toml", encoding="utf-8"):
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).write_text(text, encoding=encoding)
        return name

    return write
