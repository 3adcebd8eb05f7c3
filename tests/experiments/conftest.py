from pathlib import Path

import pytest
from user_files import CONFIG, FAULTY, MINE


@pytest.fixture
def study(in_tmp_path):
    """A user's folder `study`, with two plugins and a config."""
    Path("study").mkdir()
    for name, text in {"mine.py": MINE, "faulty.py": FAULTY, "mine.toml": CONFIG}.items():
        Path("study", name).write_text(text, encoding="utf-8")
