"""Results as plain data, which also print, show and save themselves."""

import html
import json
import os
from collections.abc import Callable
from typing import Any

from . import _core


class Record:
    """Has each field of its JSON form as an attribute, and all of them as `data`."""

    def __init__(self, native: "_core._Record") -> None:
        self._native = native
        self.data: dict[str, Any] = json.loads(native.json())

    def __getattr__(self, name: str) -> Any:
        try:
            return self.__dict__["data"][name]
        except KeyError:
            raise AttributeError(name) from None

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.data]

    def __repr__(self) -> str:
        return self._native.text()

    def _repr_html_(self) -> str:
        # A frame keeps the page's styles away from the notebook's.
        page = html.escape(self._native.html())
        return f'<iframe srcdoc="{page}" sandbox="allow-scripts" style="width:100%;height:40em;border:0"></iframe>'

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the format that the extension names, as --report does."""
        self._native.save(os.fspath(path))


class Judged(Record):
    verdict: str
    reason: str

    @property
    def passed(self) -> bool:
        return self.verdict == "pass"

    def __bool__(self) -> bool:
        """So that `assert rngauge.test(...)` cannot hold for a failure."""
        return self.passed


class Report(Judged):
    """What `test` finds."""

    results: list[dict[str, Any]]
    values_tested: int
    run_p_value: float
    _native: _core.Report

    def __reduce__(self) -> tuple[Callable[[str], "Report"], tuple[str]]:
        """So that a report can come back from another process."""
        return report_from_json, (self._native.json(),)


def report_from_json(text: str) -> Report:
    return Report(_core.parse_report(text))


class EntropyReport(Judged):
    """What `entropy` finds."""

    min_entropy: float
    estimates: list[dict[str, Any]]


class Comparison(Record):
    """What `compare` finds."""

    reports: list[dict[str, Any]]
