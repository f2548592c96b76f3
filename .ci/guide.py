"""Follows one guide of the manual, from the current folder: guide.py PAGE.

Each `sh` block must succeed. A `text` block must match what the block before it printed, apart from the numbers, with "..." for
lines that are left out. A comment before a block, or on its own, says what a reader would do by hand:

    <!-- try: skip -->                  the block needs hardware
    <!-- try: save PATH -->             the block is a file
    <!-- try: keep running: TEXT -->    the block runs in a terminal of its own, and is ready once it has printed TEXT
    <!-- try: do COMMAND -->            a step that the text describes in words
    <!-- try: until COMMAND -->         wait for that command to succeed
    <!-- try: interrupt -->             Ctrl-C in those terminals
"""

import os
import re
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

PATIENCE_SECONDS = 400
STEP = re.compile(r"<!-- try: ([^\n]*) -->|^( *)```(\w+)\n(.*?)^ *```", re.DOTALL | re.MULTILINE)

terminals: list["subprocess.Popen[bytes]"] = []


def start(commands: str) -> tuple["subprocess.Popen[bytes]", Callable[[], str]]:
    """Gives the process, and a way to read what it has printed so far."""
    print("$", commands.strip(), flush=True)
    descriptor, name = tempfile.mkstemp(dir=".", prefix=".output-")
    process = subprocess.Popen(
        ["bash", "-ec", commands],
        stdin=subprocess.DEVNULL,
        stdout=descriptor,
        stderr=descriptor,
        start_new_session=True,
        # A script's background jobs inherit an ignored Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    os.close(descriptor)
    return process, Path(name).read_text


def run(commands: str) -> str:
    process, output = start(commands)
    status = process.wait(PATIENCE_SECONDS)
    print(output(), flush=True)
    if status != 0:
        sys.exit(f"That command exited with status {status}.")
    return output()


def wait_for(condition: Callable[[], bool], what: str) -> None:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not condition():
        if time.monotonic() > deadline or any(process.poll() is not None for process in terminals):
            sys.exit(f"This never happened: {what}")
        time.sleep(1)


def keep_running(commands: str, ready: str) -> str:
    process, output = start(commands)
    terminals.append(process)
    try:
        wait_for(lambda: ready in output(), ready)
    finally:
        print(output(), flush=True)
    return output()


def interrupt() -> None:
    while terminals:
        process = terminals.pop()
        if process.poll() is None:
            os.killpg(process.pid, signal.SIGINT)
        process.wait(PATIENCE_SECONDS)


def without_numbers(text: str) -> str:
    return " ".join(re.sub(r"-?\d+([.-]\d+)*(e-?\d+)?", "0", text).split())


def compare(shown: str, printed: str) -> None:
    for line in shown.splitlines():
        if without_numbers(line).strip(". ") not in without_numbers(printed):
            sys.exit(f"The guide shows a line that the command did not print: {line}")


def follow(page: str) -> None:
    how, printed = "", ""
    for comment, indent, language, indented in STEP.findall(page):
        block = re.sub(f"(?m)^{indent}", "", indented)
        verb, _, rest = (comment or how).partition(" ")
        how = ""
        if verb == "do":
            run(rest)
        elif verb == "until":
            wait_for(lambda test=rest: subprocess.run(["bash", "-c", test], capture_output=True).returncode == 0, rest)
        elif verb == "interrupt":
            interrupt()
        elif comment:
            how = comment
        elif verb == "save":
            Path(rest).write_text(block)
        elif verb == "keep":
            printed = keep_running(block, rest.removeprefix("running: "))
        elif language == "sh" and verb != "skip":
            printed = run(block)
        elif language == "text":
            compare(block, printed)


try:
    follow(Path(sys.argv[1]).read_text())
finally:
    interrupt()
