"""Headless Chromium, on a file."""

import html
import json
import os
import re
import shutil
import subprocess

import pytest

QUIET = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-sync"


def chromium(page, *flags):
    program = shutil.which("chromium") or shutil.which("google-chrome")
    if not program:
        assert not os.environ.get("SCXL_REQUIRE_OFFICE"), "Chromium is not installed"
        pytest.skip("needs Chromium")
    # It will not start as root with its sandbox on.
    as_root = ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)
    options = [*QUIET.split(), "--disable-component-update", f"--user-data-dir={page.with_suffix('.profile')}"]
    command = [program, *options, *as_root, "--window-size=1280,1000", *flags, page.as_uri()]
    return subprocess.run(command, capture_output=True, encoding="utf-8", timeout=180, check=True).stdout


def evaluate(page, script):
    """What a script returns when it is run at the end of a copy of the page. Any error on the page fails."""
    listen = "<script>const faults = []; onerror = (text) => faults.push(text);</script>"
    probe = f"""<script>const answer = document.body.appendChild(document.createElement("pre")); answer.id = "answer";
        try {{ answer.textContent = JSON.stringify([(() => {{ {script} }})(), faults]); }}
        catch (error) {{ answer.textContent = JSON.stringify([null, [...faults, String(error)]]); }}</script>"""
    copy, text = page.with_name(f"probed-{page.name}"), page.read_text(encoding="utf-8")
    copy.write_text(text.replace("<body>", f"<body>{listen}").replace("</body>", f"{probe}</body>"), encoding="utf-8")
    value, faults = json.loads(
        html.unescape(re.findall('<pre id="answer">(.*?)</pre>', chromium(copy, "--dump-dom"))[-1])
    )
    assert faults == []
    return value
