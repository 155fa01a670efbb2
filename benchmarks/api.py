"""POST /api/v1/rate against an empty view, on one gunicorn as `manage.py start` runs it, with 16 clients on loopback.

Rating skips the middleware for browsers (api/shortcut.py), so the empty view is measured twice: as an ordinary view of
the site, and on the same shortcut, which is the like-for-like figure. All are sent the same varied Spanish category 1
risks, by wrk, in alternate rounds. Every risk is validated, rated and explained afresh. The rate limit is counted, and
set too high to refuse.
API_SECONDS (5), API_ROUNDS (5) and WEB_CONCURRENCY (one worker a core, up to 4) set its size.
"""

import json
import os
import resource
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from operations.processes import THREADS
from tariffs.shipping.textformat import DATA, read_folder
from tests.installation import ROOT, Installation

from .rating_risks import varied_requests

CLIENTS = 16
RISKS = 5000
# wrk counts a refusal as a success, since its status is 200, so the script reads every answer.
_SCRIPT = """
local requests, sent, threads = {}, 0, {}
wrong = 0
function setup(thread) table.insert(threads, thread) end
function init(args)
  expected = args[2] or ""
  for body in io.lines(args[1]) do
    table.insert(requests, wrk.format("POST", nil, {["Content-Type"] = "application/json"}, body))
  end
end
function request() sent = sent % #requests + 1; return requests[sent] end
function response(status, headers, body)
  if status ~= 200 or body:sub(1, #expected) ~= expected then wrong = wrong + 1 end
end
function done(summary)
  local e = summary.errors
  print(summary.requests, summary.duration, threads[1]:get("wrong") + e.connect + e.read + e.write + e.timeout)
end
"""


@dataclass(frozen=True)
class Round:
    per_second: float
    errors: int
    generator_load: float


def _generator_seconds() -> float:
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    return used.ru_utime + used.ru_stime


def _load(site: Installation, path: str, expected: str, seconds: int) -> Round:
    options = ["-t1", f"-c{CLIENTS}", f"-d{seconds}s", "--timeout=10s", f"--script={site.home / 'load.lua'}"]
    before = _generator_seconds()
    output = subprocess.check_output(["wrk", *options, site.url + path, "--", site.home / "risks.jsonl", expected])
    requests, microseconds, errors = map(int, output.splitlines()[-1].split())
    return Round(requests * 1e6 / microseconds, errors, (_generator_seconds() - before) * 1e6 / microseconds)


def _serve(site: Installation, workers: int) -> subprocess.Popen[bytes]:
    command = [sys.executable, "-m", "gunicorn", "benchmarks.api_site", "--preload", "--no-control-socket"]
    command += ["--log-level=warning", f"--bind=127.0.0.1:{site.port}", f"--workers={workers}", f"--threads={THREADS}"]
    server = subprocess.Popen(command, cwd=ROOT, env=site.environment)
    while not site.listens():
        if server.poll() is not None:
            sys.exit("gunicorn did not start.")
        time.sleep(0.2)
    return server


def run() -> None:
    if not shutil.which("wrk"):
        sys.exit("This benchmark needs wrk: apt-get install wrk")
    seconds = int(os.environ.get("API_SECONDS", 5))
    count = int(os.environ.get("API_ROUNDS", 5))
    workers = int(os.environ.get("WEB_CONCURRENCY") or min(os.cpu_count() or 1, 4))
    contenders = [("/api/v1/rate", '{"status":"ok"'), ("/empty", ""), ("/empty-shortcut", "")]
    with tempfile.TemporaryDirectory() as home:
        site = Installation(Path(home), API_CALLS_A_MINUTE="10000000")
        site.manage("setup")
        risks = varied_requests(read_folder(DATA / "es-1964").spec, RISKS)
        (site.home / "risks.jsonl").write_text("".join(json.dumps({"tariff": "es-1964", **r}) + "\n" for r in risks))
        (site.home / "load.lua").write_text(_SCRIPT)
        server = _serve(site, workers)
        try:
            for contender in contenders:
                _load(site, *contender, 3)
            rounds = [[_load(site, *contender, seconds) for contender in contenders] for _round in range(count)]
        finally:
            server.terminate()
            server.wait()
    _report(rounds, workers)


def _report(rounds: list[list[Round]], workers: int) -> None:
    names = ("POST /api/v1/rate", "empty view, through all the middleware", "empty view, on rating's shortcut")
    print(f"| {workers} workers | calls a second | rating's share (range); target 70% | errors | wrk's use of a core |")
    print("| --- | ---: | ---: | ---: | ---: |")
    rating = [each[0] for each in rounds]
    for name, column in zip(names, zip(*rounds, strict=True), strict=True):
        shares = [ours.per_second / theirs.per_second for ours, theirs in zip(rating, column, strict=True)]
        share = "" if name == names[0] else f"{statistics.median(shares):.0%} ({min(shares):.0%} to {max(shares):.0%})"
        speed = statistics.median(each.per_second for each in column)
        errors = sum(each.errors for each in column)
        print(f"| {name} | {speed:,.0f} | {share} | {errors} | {max(each.generator_load for each in column):.0%} |")
    if any(each.errors for row in rounds for each in row):
        sys.exit("Some calls failed.")
