"""Keywords as the options of the library."""

import contextlib
import math
import numbers
import os
import re
from collections.abc import Iterator
from typing import Any

from . import _core
from ._reports import Report

READING = ("format", "range", "column", "distribution", "kind", "alphabet", "match", "bits")
COUNTS = ("values", "bytes", "threads", "sequences", "sequence_bits", "memory", "replicas")
SETTINGS = ("battery", "alpha", "strict", "keep_going", "same_stream", "state")


def count_of(name: str, value: Any) -> int:
    if not isinstance(value, numbers.Real):
        raise TypeError(f"{name}= takes a number, such as 2**20, and not {value!r}")
    if not 0 <= float(value) < 2**64 or value % 1 != 0:
        raise _core.Error(f"{name}= takes a whole number from 0 to 2**64 - 1, and not {value!r}")
    return math.floor(value)


def reading_text(name: str, value: object) -> str:
    if isinstance(value, range) and name in ("range", "bits"):
        if value.step != 1 or not value:
            raise _core.Error(f"{name}= takes every number between two ends, and {value} does not; give (low, high)")
        value = (value[0], value[-1])
    if isinstance(value, tuple | list | range):
        value = (".." if name in ("range", "bits") else ",").join(map(str, value))
    return str(value)


def take_reading(keywords: dict[str, Any]) -> dict[str, str]:
    """Takes the options for reading out of the keywords, as the command line would have them."""
    taken = {name: keywords.pop(name, None) for name in READING}
    return {name: reading_text(name, value) for name, value in taken.items() if value is not None}


def run_options(keywords: dict[str, Any]) -> _core.Options:
    options = _core.Options()
    for name, value in keywords.items():
        if name == "baseline":
            options.baseline = value._native if isinstance(value, Report) else _core.read_report(os.fspath(value))
        elif name == "shard":
            options.set_shard(*value)
        elif name == "tests":
            setattr(options, name, [value] if isinstance(value, str) else list(value))
        elif name == "max_time":
            if not isinstance(value, numbers.Real):
                raise TypeError(f"max_time= takes a number of seconds, and not {value!r}")
            setattr(options, name, float(value))
        elif name in COUNTS:
            setattr(options, name, count_of(name, value))
        elif name in SETTINGS:
            setattr(options, name, os.fspath(value) if isinstance(value, os.PathLike) else value)
        else:
            raise TypeError(f"rngauge has no option {name!r}")
    return options


@contextlib.contextmanager
def advice_in_keywords() -> Iterator[None]:
    """The library's errors name flags. This adds how the first of them is written in Python."""
    try:
        yield
    except _core.Error as error:
        if flag := re.search(rf" --({'|'.join(READING)})\b", str(error)):
            error.args = (f'{error}. In Python, --{flag[1]} X is {flag[1]}="X"',)
        raise
