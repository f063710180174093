"""Python's objects as the lines that a file of them would have."""

import itertools
import numbers
import sys
from collections.abc import Iterable, Iterator
from typing import Any

from ._core import Error

LONGEST_ROW = 2**22


def missing(item: object) -> Error:
    return Error(f"{item!r} is no value; leave missing and empty items out")


def is_missing(item: Any) -> bool:
    """NaN and NaT differ from themselves, and pandas' NA cannot even be compared."""
    numpy, pandas = sys.modules.get("numpy"), sys.modules.get("pandas")
    if item is None or (pandas and item is pandas.NA) or (numpy and item is numpy.ma.masked):
        return True
    return bool(item != item)


def is_described(item: object) -> bool:
    """Whether its text says what it is, and not where it lies in memory."""
    kind: Any = type(item)
    is_generator = hasattr(item, "bit_generator") or hasattr(item, "getrandbits")
    return not is_generator and (kind.__str__ is not object.__str__ or kind.__repr__ is not object.__repr__)


def number_text(number: numbers.Number) -> str:
    if isinstance(number, numbers.Integral):
        if int(number).bit_length() > 64:
            raise Error(f"{number} has more than 64 bits; pass such numbers as bytes, with to_bytes()")
        return str(int(number))
    if isinstance(number, numbers.Real):
        return str(float(number))
    if isinstance(number, numbers.Complex):
        raise Error(f"{number} is complex; pass the real and imaginary parts as numbers of their own")
    return str(number)


def cell_of(item: Any) -> str:
    if isinstance(item, bytes | bytearray) and item:
        return item.hex()
    if isinstance(item, list) or getattr(item, "ndim", 0) > 0:
        raise Error("the items are nested more than two deep; pass values, or rows of values")
    if is_missing(item):
        raise missing(item)
    if getattr(item, "ndim", None) == 0 and hasattr(item, "item"):
        item = item.item()
    if isinstance(item, numbers.Number):
        return number_text(item)
    if not is_described(item):
        raise Error(
            f"a {type(item).__name__} is no value; pass numbers, texts or objects that have a __str__, "
            "or rngauge.Seeds(make) for a function that makes generators"
        )
    text = str(item).rstrip("\r\n")
    if not text.strip() or isinstance(item, bytes | bytearray):
        raise missing(item)
    if "\n" in text:
        raise Error(f"{text[:40]!r} has more than one line; pass each value as an item of its own")
    return text


def line_of(record: object) -> str:
    # Most records are plain numbers, for which the checks would take most of the time.
    if (type(record) is float and record == record) or (type(record) is int and record.bit_length() <= 64):
        return str(record)
    if isinstance(record, str | bytes | bytearray) or not isinstance(record, Iterable):
        return cell_of(record)
    row = list(itertools.islice(record, LONGEST_ROW + 1))
    if len(row) > LONGEST_ROW:
        raise Error(f"a row has more than {LONGEST_ROW:,} items; pass the items themselves")
    return " ".join(str(item) if type(item) is int else cell_of(item).replace(" ", "_") for item in row)


class Previewed:
    """An iterator that may never end, whose first lines have been read to find out."""

    def __init__(self, records: Iterator[object], count: int) -> None:
        self.__name__ = getattr(records, "__name__", type(records).__name__)
        self.rest = map(line_of, records)
        self.first = list(itertools.islice(self.rest, count))
        self.is_long = len(self.first) == count

    def __iter__(self) -> Iterator[str]:
        return itertools.chain(self.first, self.rest)
