"""Reads the JSON of a tunescan-bench run."""

import math
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Timing:
    seconds: float  # for one case
    error: float
    gflops: float | None
    peak_share: float | None
    redone: float | None


class Timings:
    """The fastest repetition of each benchmark."""

    def __init__(self, document: dict[str, Any]) -> None:
        self.context = document["context"]
        self.by_name: dict[str, Timing] = {}
        for entry in document["benchmarks"]:
            name = entry["run_name"].replace("/real_time", "")
            if entry.get("error_occurred"):
                raise ValueError(f"{name} failed: {entry['error_message']}")
            if entry["run_type"] == "iteration" and entry["each"] < (self.seconds(name) or math.inf):
                error = float(entry["label"].removeprefix("error="))
                self.by_name[name] = Timing(
                    entry["each"], error, *map(entry.get, ("GFLOP", "peak%", "redone"))
                )
        if not self.by_name:
            raise ValueError("it holds no timings")
        self.threads = max(int(name.partition("/threads:")[2] or 1) for name in self.by_name)

    def seconds(self, name: str) -> float | None:
        return self.by_name[name].seconds if name in self.by_name else None

    def ratio(self, slower: str, faster: str) -> float | None:
        a, b = self.seconds(slower), self.seconds(faster)
        return a / b if a and b else None

    def shapes(self, operation: str) -> list[str]:
        found = {name.split("/")[1] for name in self.by_name if name.startswith(f"{operation}/")}
        return sorted(found, key=lambda shape: [int(part) for part in shape.split(",")])


def pretty(shape: str) -> str:
    return f"({shape.replace(',', ', ')})"
