"""From whatever a user has to a source."""

import functools
import importlib
import inspect
import io
import itertools
import operator
import os
import random
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Set
from dataclasses import dataclass
from types import ModuleType
from typing import Any

from . import _core
from ._items import Previewed, is_missing, line_of, missing

CHUNK_LINES = 4096
CHUNK_BYTES = 65536


@dataclass(frozen=True)
class Seeds:
    """A generator for each seed: `Seeds(numpy.random.default_rng)`. It may be called on any thread."""

    make: Callable[[int], object]


def spawned(bit_generator: Callable[[Any], object], entropy: int = 1) -> Seeds:
    """The streams that `SeedSequence(entropy).spawn` gives a NumPy bit generator such as PCG64."""
    sequence = sys.modules["numpy"].random.SeedSequence
    return Seeds(lambda number: bit_generator(sequence(entropy, spawn_key=(number,))))


def is_slow(source: object) -> bool:
    """Whether it takes a call in Python for each value, and has no end in sight."""
    return callable(source) or overrides_random(source) or (isinstance(source, Previewed) and source.is_long)


def previewed(source: object, count: int) -> object:
    """Reads ahead in an iterator that does not tell its length, and leaves any other source alone."""
    if not isinstance(source, Iterator) or hasattr(source, "read") or operator.length_hint(source) > 0:
        return source
    return Previewed(source, count)


def overrides_random(source: object) -> bool:
    """A subclass that only has `random` of its own would give its base's bits."""
    kind = type(source)
    return (
        issubclass(kind, random.Random)
        and kind.random is not random.Random.random
        and kind.getrandbits is random.Random.getrandbits
    )


def generator_behind(source: Any) -> Any:
    """The modules random and numpy.random each stand for a generator of their own."""
    return getattr(getattr(source, "random", None), "__self__", source) if isinstance(source, ModuleType) else source


class Opener:
    """Opens sources, and keeps alive the arrays that they read."""

    def __init__(self, declared: dict[str, str], values: int | None = None, is_noise: bool = False) -> None:
        self.declared = declared
        self.values = values
        self.is_noise = is_noise
        self.arrays: list[object] = []

    def options(self, **defaults: str) -> _core.InputOptions:
        options = _core.InputOptions()
        options.values_needed, options.is_noise = self.values, self.is_noise
        for name, text in (defaults | self.declared).items():
            setattr(options, name, text)
        return options

    def open(self, source: Any, seed: int | None = None) -> _core.Opened:
        name = getattr(source, "__name__", type(source).__name__)
        if isinstance(source, str | os.PathLike):
            return self.named(source, seed)
        if seed is not None:
            raise _core.Error(f"seed= is for a built-in generator, a plugin or rngauge.Seeds, and {name} is none")
        if isinstance(source, type):
            raise _core.Error(f"{name} is a class; pass {name}(1), or rngauge.Seeds({name}) to test its seeds")
        source = generator_behind(source)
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
            return _core.open_chunks(functools.partial(source.randbytes, CHUNK_BYTES), False, words, name)
        return self.data(source, name)

    def data(self, source: Any, name: str) -> _core.Opened:
        if isinstance(source, bytes | bytearray):
            return self.file(io.BytesIO(source), name)
        if hasattr(source, "columns") and hasattr(source, "to_csv"):
            return self.file(io.StringIO(source.to_csv(index=False, na_rep="NaN")), name)
        if hasattr(source, "__array__"):
            name = str(getattr(source, "name", None) or name)
            is_labelled_tally = self.declared.get("kind") == "tally" and hasattr(source, "items")
            return self.tally(source, name) if is_labelled_tally else self.array(source, name)
        if hasattr(source, "read"):
            return self.file(source, str(getattr(source, "name", name)))
        if inspect.isgeneratorfunction(source):
            raise _core.Error(f"{name} yields its values once it is called; pass {name}()")
        if callable(source):
            return self.lines((source() for _ in itertools.count()), name, is_finite=False)
        if isinstance(source, Mapping):
            return self.tally(source, name)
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
        found = None if is_file else _core.NamedSource(name, self.options(), None if seed is None else str(seed))
        if seed is not None and not (found and found.takes_seed):
            raise _core.Error(f"{name} is a file, and takes no seed")
        if found and not found.reads_input:
            self.refuse_reading_options(name, allowed="distribution")
        return found.open() if found else _core.open_file(name, self.options())

    def file(self, file: Any, name: str) -> _core.Opened:
        def read() -> bytes:
            chunk = file.read(CHUNK_BYTES)
            return chunk.encode() if isinstance(chunk, str) else bytes(chunk)

        return _core.open_chunks(read, hasattr(file, "seekable") and file.seekable(), self.options(), name)

    def tally(self, counts: Any, name: str) -> _core.Opened:
        return self.lines(counts.items(), name, is_finite=True, kind="tally")

    def array(self, source: Any, name: str) -> _core.Opened:
        numpy = importlib.import_module("numpy")
        if numpy.ma.is_masked(source):
            raise missing(numpy.ma.masked)
        array = numpy.asarray(source)
        kind = array.dtype.kind
        # The least of an array is NaN if any item is, and finding it takes no memory.
        if kind == "f" and array.size > 0 and is_missing(least := float(array.min())):
            raise missing(least)
        if array.ndim > 1:
            rows = array.reshape(-1, array.shape[-1]) if array.size > 0 else ()
            return self.lines((row.tolist() for row in rows), name, is_finite=True)
        if kind not in "iuf" or any(option in self.declared for option in ("kind", "alphabet", "column")):
            return self.lines(array, name, is_finite=True)
        if not (array.flags.c_contiguous and array.dtype.isnative):
            array = array.astype(array.dtype.newbyteorder("="), order="C")
        self.arrays.append(array)
        return _core.open_buffer(array, kind, self.options(), name)

    def lines(self, records: Iterable[object], name: str, is_finite: bool, **defaults: str) -> _core.Opened:
        lines = (line_of(record) + "\n" for record in records)
        count = min(CHUNK_LINES, self.values or CHUNK_LINES)
        return _core.open_chunks(
            lambda: "".join(itertools.islice(lines, count)).encode(), is_finite, self.options(**defaults), name
        )
