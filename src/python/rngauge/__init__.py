"""Tests random number generators: one verdict with a known false-alarm rate, and what is wrong."""

import functools
from typing import Any

from . import _core
from ._core import Error
from ._options import advice_in_keywords, count_of, run_options, take_reading
from ._reports import Comparison, EntropyReport, Report
from ._sources import Opener, Seeds, is_slow, previewed, spawned

__all__ = [
    "Comparison",
    "EntropyReport",
    "Error",
    "Report",
    "Seeds",
    "assert_random",
    "compare",
    "entropy",
    "spawned",
    "test",
]
__version__ = _core.version

# How many values are taken from a function or a long iterator when no size is named.
_SLOW_VALUES = 2**18


def _prepare(sources: tuple[object, ...], keywords: dict[str, Any]) -> tuple[tuple[object, ...], Opener, _core.Options]:
    keywords = {name: value for name, value in keywords.items() if value is not None}
    has_size = any(name in keywords for name in ("values", "bytes", "max_time", "sequences", "battery"))
    reading = take_reading(keywords)
    options = run_options(keywords)
    if not has_size:
        sources = tuple(previewed(each, _SLOW_VALUES) for each in sources)
        if any(is_slow(each) for each in sources):
            options.values = _SLOW_VALUES
    return sources, Opener(reading, options.values), options


def test(source: object, *, seed: int | None = None, **options: Any) -> Report:
    """Tests a generator or data. The keywords are the command line's options, such as `range=(1, 6)`."""
    (source,), opener, settings = _prepare((source,), options)
    with advice_in_keywords():
        if not isinstance(source, Seeds):
            return Report(_core.test(opener.open(source, seed), settings))
        if settings.replicas > 1 and not options.get("battery") and not options.get("tests"):
            settings.battery = "quick"
        make = source.make
        first = 1 if seed is None else seed
        return Report(_core.test_streams(lambda each: opener.open(make(each)), first, settings))


test.__test__ = False  # type: ignore[attr-defined]  # pytest would run it where it is imported


def assert_random(source: object, **options: Any) -> Report:
    """As `test`, but anything other than a pass raises an AssertionError that holds the report."""
    __tracebackhide__ = True
    report = test(source, **options)
    if not report.passed:
        raise AssertionError(f"{report.reason}\n\n{report}")
    return report


def compare(*sources: object, **options: Any) -> Comparison:
    """Runs the same tests on several sources, side by side."""
    sources, opener, settings = _prepare(sources, options)
    with advice_in_keywords():
        return Comparison(_core.compare([functools.partial(opener.open, each) for each in sources], settings))


def entropy(
    source: object,
    *,
    claim: float | None = None,
    iid: bool = False,
    restart: object = None,
    values: int | None = None,
    threads: int = 0,
    **reading: Any,
) -> EntropyReport:
    """Estimates a noise source's min-entropy by NIST SP 800-90B."""
    opener = Opener(take_reading(reading), is_noise=True)
    if reading:
        raise TypeError(f"rngauge.entropy has no option {next(iter(reading))!r}")
    values = None if values is None else count_of("values", values)
    with advice_in_keywords():
        restarts = None if restart is None else opener.open(restart.ravel() if hasattr(restart, "ravel") else restart)
        return EntropyReport(_core.entropy(opener.open(source), claim, iid, restarts, values, threads))
