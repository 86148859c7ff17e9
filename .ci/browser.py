#!/usr/bin/env python3
"""Load the pages of `gsolve compare` and `gsolve ablate` in headless Chromium, and check them.

    browser.py GSOLVE

The problem is a bundled example under a name full of markup. Each page is seen in a wide, light
window and in a narrow, dark one. This needs `chromium` and `chromedriver` on the PATH, and speaks
WebDriver with the standard library alone.
"""

import contextlib
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import urllib.request
from pathlib import Path

EXAMPLE = Path(__file__).resolve().parent.parent / "docs/examples/pigeons.cnf"
NAME = b"<img src=x onerror=alert(1)>&amp;\"'\x1b\xff.cnf"
SHOWN = "<img src=x onerror=alert(1)>&amp;\"'\\u{1b}\ufffd.cnf"
FLAGS = """--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
--disable-component-update --disable-sync --disable-dev-shm-usage""".split()

SURVEY = """
const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const texts = (selector, root) => all(selector, root).map(element => element.textContent.trim());
const area = element => (box => box.width * box.height)(element.getBoundingClientRect());
const paint = (selector, property) => getComputedStyle(all(selector)[0])[property];
return {
  titles: [document.title, ...texts('h1')],
  injected: all('img, script').length,
  tables: all('tbody').map(table => all('tr', table).map(row => texts('td', row))),
  plots: all('.plot svg').map(svg => (
    {area: area(svg), words: texts('text', svg), marks: all('polygon', svg).length})),
  trees: all('svg.tree').map(svg => ({
    area: area(svg), hovers: texts('.node title', svg), labels: texts('text', svg),
    splits: all('.edge:not(.forced)', svg).length, conflicts: all('.conflict', svg).length})),
  overflow: document.documentElement.scrollWidth - document.documentElement.clientWidth,
  paper: [paint('body', 'backgroundColor'), paint('.plot rect', 'fill')],
  ink: [paint('body', 'color'), paint('.plot text', 'fill')],
};
"""


@contextlib.contextmanager
def browser(profile: Path):
    """Yields a function that posts a WebDriver command and returns its value."""
    chromium = shutil.which("chromium") or sys.exit("chromium is not on the PATH")
    driver = subprocess.Popen(["chromedriver", "--port=0"], stdout=subprocess.PIPE, text=True)
    try:
        started = (re.search(r"successfully on port (\d+)", line) for line in driver.stdout)
        url = f"http://127.0.0.1:{next(filter(None, started))[1]}/session"
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))

        def send(path, method="POST", **body):
            request = urllib.request.Request(url + path, json.dumps(body).encode(), method=method)
            with direct.open(request, timeout=120) as reply:
                return json.load(reply)["value"]

        # As root, Chromium does not start with its sandbox on.
        as_root = ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
        arguments = [*FLAGS, *as_root, f"--user-data-dir={profile}"]
        wanted = {
            "goog:chromeOptions": {"binary": chromium, "args": arguments},
            "goog:loggingPrefs": {"browser": "ALL", "performance": "ALL"},
        }
        url += "/" + send("", capabilities={"alwaysMatch": wanted})["sessionId"]
        try:
            yield send
        finally:
            send("", method="DELETE")
    finally:
        driver.terminate()
        driver.wait()


def load(send, page: Path, width: int, scheme: str) -> dict:
    """Shows `page`, checks that it logs nothing and fetches only itself, and surveys it."""
    window = {"width": width, "height": 900, "deviceScaleFactor": 1, "mobile": False}
    media = {"features": [{"name": "prefers-color-scheme", "value": scheme}]}
    send("/url", url="about:blank")
    send("/goog/cdp/execute", cmd="Emulation.setDeviceMetricsOverride", params=window)
    send("/goog/cdp/execute", cmd="Emulation.setEmulatedMedia", params=media)
    for log in "browser", "performance":
        send("/se/log", type=log)
    send("/url", url=page.as_uri())
    seen = send("/execute/sync", script=SURVEY, args=[])

    console = send("/se/log", type="browser")
    assert not console, console
    lines = send("/se/log", type="performance")
    events = [json.loads(line["message"])["message"] for line in lines]
    requests = [event for event in events if event["method"] == "Network.requestWillBeSent"]
    urls = {request["params"]["request"]["url"] for request in requests} - {"data:,"}
    assert urls == {page.as_uri()}, urls
    return seen


def check_any(seen: dict, scheme: str):
    assert all(SHOWN in title for title in seen["titles"]), seen["titles"]
    assert seen["injected"] == 0 and seen["overflow"] == 0, seen
    for plot in seen["plots"]:
        assert plot["area"] > 0 and plot["marks"] > 1, plot
        assert any("log scale" in words for words in plot["words"]), plot
    for page, plot in seen["paper"], seen["ink"]:
        assert page == plot, (page, plot)
    assert (seen["paper"][0] == "rgb(255, 255, 255)") == (scheme == "light"), seen["paper"]


def check_compare(seen: dict):
    [rows] = seen["tables"]
    assert [row[0] for row in rows] == ["dpll", "cdb", "sequent", "sequent-learning", "cdcl"], rows
    assert len(seen["plots"]) == 2
    for row, tree in zip(rows, seen["trees"], strict=True):
        _, answer, _, nodes, propagations, conflicts, *_ = row
        assert answer == "unsat" and tree["area"] > 0, (answer, tree)
        assert (tree["splits"], tree["conflicts"]) == (int(nodes), int(conflicts)), (rows, tree)
        assert len(tree["hovers"]) == len(tree["labels"]) + 1 > 1, tree
        assert any("unit " in hover for hover in tree["hovers"]) == (propagations != "0"), tree


def check_ablate(seen: dict):
    assert [len(rows) for rows in seen["tables"]] == [16, 5, 6], seen["tables"]
    figure, _, _ = seen["plots"]
    assert figure["marks"] == 5 * (16 + 1), "each rung has a mark for each prefix, and the legend"
    assert {"sat1", "cdb"} <= set(figure["words"]) and SHOWN[:30] in figure["words"][0], figure


def main(gsolve: str):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        shutil.copy(EXAMPLE, folder / os.fsdecode(NAME))
        with browser(folder / "profile") as send:
            for command, check in ("compare", check_compare), ("ablate", check_ablate):
                page = folder / f"{command}.html"
                call = [Path(gsolve).resolve(), command, NAME, "--html", page]
                subprocess.run(call, cwd=folder, check=True, stdout=subprocess.DEVNULL)
                for width, scheme in (1280, "light"), (360, "dark"):
                    seen = load(send, page, width, scheme)
                    check_any(seen, scheme)
                    check(seen)
                    print(f"{command}, {width} pixels wide, {scheme}: ok")


if __name__ == "__main__":
    main(*sys.argv[1:]) if len(sys.argv) == 2 else sys.exit(__doc__)
