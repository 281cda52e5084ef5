"""The table of docs/claims.md, read back."""

import re
from pathlib import Path
from typing import NamedTuple

PAGE = Path(__file__).parents[2] / "docs" / "claims.md"


class Row(NamedTuple):
    result: str
    notebook: str
    file: str
    check: str
    counts: list[int]


def rows():
    found = []
    results, _ = PAGE.read_text(encoding="utf-8").split("## Errata")
    for line in results.splitlines():
        if result := re.match(r"\| [A-Z][a-z]+ (\w\.\d+) \|", line):
            _, _, lesson, check, enumerated = line.strip("| ").split(" | ")
            notebook = re.search(r"\(\.\./notebooks/(\w+)\.ipynb\)", lesson)[1]
            name, file = re.fullmatch(r"\[`(\w+)`\]\(\.\./tests/claims/(\w+\.py)\)", check).groups()
            counts = [int(n.replace(",", "")) for n in re.findall(r"\*\*([\d,]+)\*\*", enumerated)]
            found.append(Row(result[1], notebook, file, name, counts))
    return found
