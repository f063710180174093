"""Checks that two JSON reports hold the same results. Usage: same_results.py FIRST SECOND

Counts, verdicts and sentences must be equal. Reals may differ in their last digits, as the systems' logarithms do.
"""

import json
import math
import sys
from collections.abc import Iterator
from pathlib import Path

TIMINGS = {"seconds", "threads"}
TOLERANCE = 1e-9


def leaves(node: object, path: str) -> Iterator[tuple[str, object]]:
    if isinstance(node, dict):
        for key, value in node.items():
            if key not in TIMINGS:
                yield from leaves(value, f"{path}.{key}")
    elif isinstance(node, list):
        for index, value in enumerate(node):
            yield from leaves(value, f"{path}[{index}]")
    else:
        yield path, node


def is_close(first: object, second: object) -> bool:
    if isinstance(first, float) and isinstance(second, float):
        return math.isclose(first, second, rel_tol=TOLERANCE, abs_tol=TOLERANCE)
    return first == second


def main() -> None:
    first, second = (dict(leaves(json.loads(Path(name).read_text()), "")) for name in sys.argv[1:3])
    unequal = sorted(path for path in first.keys() | second.keys() if first.get(path) != second.get(path))
    wrong = [path for path in unequal if not is_close(first.get(path), second.get(path))]
    if wrong:
        raise SystemExit("\n".join(f"{path}: {first.get(path)} and {second.get(path)}" for path in wrong))
    print(f"  {len(first) - len(unequal):,} fields are equal, and {len(unequal):,} differ by less than {TOLERANCE}")


if __name__ == "__main__":
    main()
