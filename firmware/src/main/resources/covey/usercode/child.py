"""Runs users' rules and controllers for PythonProcess.java. Each request is a line of JSON, and so is each answer."""

import base64
import faulthandler
import json
import linecache
import math
import os
import select
import signal
import sys
import threading
import time
import traceback
import types
from typing import Any

MOST_NUMBERS = 1000
SPIN_SECONDS = 0.0001
CALLS = {"update": "Exchange", "message": "Send", "partner": "Wake", "velocity": "Situation"}
NEEDED = {"Rule": "update", "Controller": "velocity"}

# The user's code gets an empty standard input, and whatever it prints goes to standard error.
requests = os.fdopen(os.dup(0), "rb")
answers = os.fdopen(os.dup(1), "wb", buffering=0)
os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
os.dup2(2, 1)
sys.stdout = sys.stderr

api = types.ModuleType("covey")
files: dict[str, types.CodeType] = {}
instances: dict[str, Any] = {}
parameters: dict[str, dict[str, Any]] = {}


class Refusal(Exception):
    """The user's code has done something that Covey cannot use. The text is the rest of a sentence about that code."""


def class_in(name: str, class_name: str) -> Any:
    """Runs the file afresh, so that simulated robots share no global, just as real ones do not."""
    module = sys.modules["covey_" + class_name] = types.ModuleType("covey_" + class_name)
    exec(files[name], module.__dict__)
    found = getattr(module, class_name, None)
    if not isinstance(found, type) or not callable(getattr(found, NEEDED[class_name], None)):
        raise Refusal(f"must define 'class {class_name}', with the method '{NEEDED[class_name]}(self, now)'")
    return found


def load(name: str, class_name: str, encoded: str) -> dict[str, Any]:
    text = base64.b64decode(encoded).decode()
    linecache.cache[name] = (len(text), None, text.splitlines(True), name)
    files[name] = compile(text, name, "exec")
    class_in(name, class_name)
    return {}


def line_of(method: Any) -> int:
    return int(getattr(getattr(method, "__code__", None), "co_firstlineno", 1))


def create(key: str, name: str, class_name: str) -> dict[str, Any]:
    instance = instances[key] = class_in(name, class_name)()
    return {method: line_of(getattr(instance, method)) for method in CALLS if callable(getattr(instance, method, None))}


def draw() -> float:
    answers.write(b"random\n")
    return float(requests.readline())


def numbers_in(value: Any) -> Any:
    """Null unless the value is one row of finite numbers."""
    try:
        array = api.np.array(value, dtype=float, ndmin=1)
    except (TypeError, ValueError):
        return None
    numbers = array.tolist() if array.ndim == 1 and array.size <= MOST_NUMBERS else None
    return numbers if numbers is not None and all(map(math.isfinite, numbers)) else None


def call(method: str, key: str, robot: str, seconds: float, changed: Any, arguments: list[Any]) -> dict[str, Any]:
    if changed is not None:
        parameters[key] = changed
    now = getattr(api, CALLS[method])(*arguments)
    now.id, now.seconds, now._parameters, now._records, now._draw = robot, seconds, parameters[key], {}, draw
    function = getattr(instances[key], method)
    returned = function(now)
    answer: dict[str, Any] = {}
    if method == "partner":
        answer["value"] = None if returned is None else str(returned)[:100]
    else:
        answer["value"] = numbers_in(returned)
        if answer["value"] is None:
            name = getattr(getattr(function, "__code__", None), "co_filename", "its file")
            shown = " ".join(repr(returned).split())[:100]
            raise Refusal(f"returned {shown} from '{method}', at {name}, line {line_of(function)}")
    if now._records:
        answer["records"] = now._records
    if method == "velocity" and now._shared is not None:
        answer["shared"] = now._shared
    return answer


def describe(error: BaseException) -> str:
    if isinstance(error, Refusal):
        return str(error)
    frames = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename in files]
    place = f" at {frames[-1].filename}, line {frames[-1].lineno}" if frames else ""
    if isinstance(error, SyntaxError) and not frames:
        return f"has a mistake at line {error.lineno}: {error.msg}"
    if isinstance(error, ModuleNotFoundError):
        return f"needs the module '{error.name}'{place}, which {sys.executable} does not have"
    words = " ".join(str(error).split())[:200]
    return f"raised {type(error).__name__}{place}" + (f": {words}" if words else "")


def answer_to(request: Any) -> dict[str, Any]:
    if isinstance(request, str):
        sys.modules["covey"] = api
        exec(compile(request, "covey.py", "exec"), api.__dict__)
        return {}
    if request[0] in CALLS:
        return call(*request)
    return load(*request[1:]) if request[0] == "load" else create(*request[1:])


def leave_with_parent(parent: int) -> None:
    """A child that is busy would not notice that its requests have ended."""
    while os.getppid() == parent:
        time.sleep(0.5)
    os._exit(1)


def serve() -> None:
    # Ctrl-C reaches the whole process group, and Covey decides what it means.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    faulthandler.enable(answers)
    faulthandler.register(signal.SIGTERM, answers, chain=True)
    threading.Thread(target=leave_with_parent, args=(os.getppid(),), daemon=True).start()
    decode, encode = json.JSONDecoder().raw_decode, json.JSONEncoder(check_circular=False).encode
    answers.write(b"{}\n")
    for line in requests:
        try:
            answer = encode(answer_to(decode(line.decode())[0]))
        except BaseException as error:
            answer = encode({"failure": describe(error)})
        answers.write(answer.encode() + b"\n")
        # Waking a sleeping core takes longer than a simulation takes to ask again.
        end = time.perf_counter() + SPIN_SECONDS
        while not select.select([requests], [], [], 0)[0] and time.perf_counter() < end:
            os.sched_yield()
    os._exit(0)


serve()
