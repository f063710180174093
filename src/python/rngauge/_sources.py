"""From whatever a user has to a source."""

import functools
import itertools
import os
import random
import sys
from collections.abc import Callable, Iterable, Mapping, Set
from dataclasses import dataclass
from typing import Any

from . import _core

CHUNK = 4096


@dataclass(frozen=True)
class Seeds:
    """A generator for each seed: `Seeds(numpy.random.default_rng)`. It may be called on any thread."""

    make: Callable[[int], object]


def spawned(bit_generator: Callable[[Any], object], entropy: int = 1) -> Seeds:
    """The streams that `SeedSequence(entropy).spawn` gives a NumPy bit generator such as PCG64."""
    sequence = sys.modules["numpy"].random.SeedSequence
    return Seeds(lambda number: bit_generator(sequence(entropy, spawn_key=(number,))))


def cell_of(item: object) -> str:
    if isinstance(item, bytes | bytearray):
        return item.hex()
    if getattr(item, "ndim", None) == 0 and hasattr(item, "item"):
        item = item.item()
    text = str(int(item) if isinstance(item, bool) else item)
    if item is None or not text.strip() or "\n" in text:
        raise _core.Error(f"{item!r} is no value; leave missing and empty items out")
    return text


def line_of(record: object) -> str:
    if type(record) in (int, float):
        return str(record)
    if isinstance(record, str | bytes | bytearray) or not isinstance(record, Iterable):
        return cell_of(record)
    return " ".join(cell_of(item).replace(" ", "_") for item in record)


def is_slow(source: object) -> bool:
    """Whether it takes a call in Python for each value, and has no end."""
    return callable(source) or overrides_random(source)


def overrides_random(source: object) -> bool:
    """A subclass that only has `random` of its own would give its base's bits."""
    kind = type(source)
    return (
        issubclass(kind, random.Random)
        and kind.random is not random.Random.random
        and kind.getrandbits is random.Random.getrandbits
    )


class Opener:
    """Opens sources, and keeps alive the arrays that they read."""

    def __init__(self, options: _core.InputOptions, declared: list[str]) -> None:
        self.options = options
        self.declared = declared
        self.arrays: list[object] = []

    def open(self, source: Any, seed: int | None = None) -> _core.Opened:
        name = getattr(source, "__name__", type(source).__name__)
        if isinstance(source, str | os.PathLike):
            return self.named(source, seed)
        if seed is not None:
            raise _core.Error(f"seed= is for a built-in generator, a plugin or rngauge.Seeds, and {name} is none")
        owner = getattr(source, "bit_generator", getattr(source, "_bit_generator", source))
        if hasattr(owner, "capsule"):
            self.refuse_reading_options(name)
            return _core.open_bit_generator(owner, type(owner).__name__)
        if overrides_random(source):
            return self.lines(iter(source.random, None), name, is_finite=False)
        if isinstance(source, random.Random):
            self.refuse_reading_options(name)
            words = _core.InputOptions()
            words.format, words.range = "u32", "0..2^32-1"
            return _core.open_chunks(functools.partial(source.randbytes, 16 * CHUNK), False, words, name)
        if isinstance(source, bytes | bytearray):
            return self.content(source, name)
        if hasattr(source, "columns") and hasattr(source, "to_csv"):
            return self.content(source.to_csv(index=False, na_rep="NaN").encode(), name)
        if hasattr(source, "__array__"):
            return self.array(source.__array__(), str(getattr(source, "name", None) or name))
        if callable(source):
            return self.lines((source() for _ in itertools.count()), name, is_finite=False)
        if isinstance(source, Mapping):
            return self.lines(source.items(), name, is_finite=True)
        if isinstance(source, Iterable) and not isinstance(source, Set):
            return self.lines(source, name, is_finite=True)
        raise TypeError(f"rngauge cannot take values, in their order, from {name}")

    def refuse_reading_options(self, name: str, allowed: str = "") -> None:
        if refused := [option for option in self.declared if option != allowed]:
            raise _core.Error(
                f"{name} declares its own range, so {refused[0]}= does not apply; "
                "to test one of its methods, pass an array of its draws or a function"
            )

    def named(self, source: str | os.PathLike[str], seed: int | None) -> _core.Opened:
        name = os.fspath(source)
        # A path object names a file even where a generator has the same name.
        is_file = not isinstance(source, str) and not name.endswith((".so", ".dylib"))
        found = None if is_file else _core.NamedSource(name, self.options, None if seed is None else str(seed))
        if seed is not None and not (found and found.takes_seed):
            raise _core.Error(f"{name} is a file, and takes no seed")
        if found and not found.reads_input:
            self.refuse_reading_options(name, allowed="distribution")
        return found.open() if found else _core.open_file(name, self.options)

    def content(self, content: bytes | bytearray, name: str) -> _core.Opened:
        view = memoryview(content)
        chunks = (bytes(view[at : at + 16 * CHUNK]) for at in range(0, len(view), 16 * CHUNK))
        return _core.open_chunks(lambda: next(chunks, b""), True, self.options, name)

    def array(self, array: Any, name: str) -> _core.Opened:
        kind = array.dtype.kind
        has_records = any(option in self.declared for option in ("kind", "alphabet", "column"))
        if kind not in "iuf" or has_records or array.ndim > 1:
            return self.lines((row.tolist() if array.ndim > 1 else row for row in array), name, is_finite=True)
        if not (array.flags.c_contiguous and array.dtype.isnative):
            array = array.astype(array.dtype.newbyteorder("="), order="C")
        self.arrays.append(array)
        return _core.open_buffer(array, kind, self.options, name)

    def lines(self, records: Iterable[object], name: str, is_finite: bool) -> _core.Opened:
        lines = (line_of(record) + "\n" for record in records)
        count = min(CHUNK, self.options.values_needed or CHUNK)
        return _core.open_chunks(
            lambda: "".join(itertools.islice(lines, count)).encode(), is_finite, self.options, name
        )
