"""Check a graph against the conditions of a case, as the files in `tests/data` state them."""

from __future__ import annotations

import json
import re
from collections import Counter
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

from nerpp.amr.graph import Amr
from nerpp.amr.symbols import unquote

Case = dict[str, Any]


def read_cases(path: Path) -> list[Case]:
    """Read a file of cases, each with `text`, `has` and `lacks`."""
    return [json.loads(line) for line in path.read_text("utf-8").split("\n") if line]


def facts(graph: Amr) -> set[str]:
    """Give every condition that holds of a graph."""
    labels = [node.label for node in graph.nodes]
    concepts = [i for i, node in enumerate(graph.nodes) if not node.constant]
    found = {f"concept:{labels[node]}" for node in concepts}
    found |= {f"count:{c} {n}" for c, n in Counter(labels[node] for node in concepts).items()}
    for source, role, target in graph.edges:
        if graph.nodes[target].constant:
            value = unquote(labels[target])
            found |= {
                f"attr:{role} {labels[target]}",
                f"on:{labels[source]} {role} {labels[target]}",
            }
            found |= {f"value:{part}" for part in (value, *re.findall(r"[0-9][0-9.]*", value))}
        else:
            found.add(f"edge:{labels[source]} {role} {labels[target]}")
    written = Counter((source, role) for source, role, _ in graph.edges)
    found |= {f"twice:{role}" for (_, role), count in written.items() if count > 1}
    negated = {s for s, role, t in graph.edges if role == ":polarity" and labels[t] == "-"}
    negated |= {
        target
        for source, role, target in graph.edges
        if source in negated and labels[source] in ("and", "or") and role.startswith(":op")
    }
    return found | {f"{'negated' if n in negated else 'affirmed'}:{labels[n]}" for n in concepts}


def unmet(case: Case, graph: Amr) -> list[str]:
    """List the conditions of `has` that fail, and those of `lacks` that hold."""
    found = facts(graph)

    def holds(condition: str) -> bool:
        return condition in found or any(fnmatchcase(fact, condition) for fact in found)

    return [c for c in case["has"] if not holds(c)] + [c for c in case["lacks"] if holds(c)]
