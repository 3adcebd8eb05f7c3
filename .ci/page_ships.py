"""Checks that an installed `maxmin`, the argument, serves the whole page and answers it."""

import json
import subprocess
import sys
from pathlib import Path
from urllib.request import ProxyHandler, Request, build_opener

PAGE = Path(__file__).parent.parent / "experiments" / "explore" / "page"

fetch = build_opener(ProxyHandler({})).open
command = [sys.argv[1], "explore", "--no-browser", "--port", "0"]
with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
    try:
        address = server.stdout.readline().strip()
        for file in PAGE.iterdir():
            assert fetch(address + file.name, timeout=60).read() == file.read_bytes(), file.name
        # A family is built in a child process, which must find the installed packages too.
        json_type = {"Content-Type": "application/json"}
        question = Request(f"{address}ask/family", b'{"spec": "fano"}', json_type)
        assert len(json.load(fetch(question, timeout=60))["graph"]["edges"]) == 21
    finally:
        server.kill()
