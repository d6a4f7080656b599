"""The records of all turns as medians, and as Markdown."""

import statistics
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from turn import FAULT_WARM_UP, Record

_TITLES = {"calm": "Calm", "frozen": "One worker frozen", "killed": "One worker killed"}


def summarise(records: Iterable[Record]) -> list[Record]:
    """One for each system, condition and row. A failure in any round is the result."""
    groups: dict[tuple[str, str, str], list[Record]] = {}
    for record in records:
        key = record["system"], record["condition"], record["row"]
        groups.setdefault(key, []).append(record)
    return [
        {"system": system, "condition": condition, "row": row, **_merge(rounds)}
        for (system, condition, row), rounds in groups.items()
    ]


def _merge(rounds: list[Record]) -> Record:
    if failed := [each for each in rounds if "failure" in each]:
        return {"failure": failed[0]["failure"], "failed_rounds": len(failed)}
    merged = {
        key: statistics.median(each[key] for each in rounds)
        for key in ("ms", "load_ms", "first_ms")
        if key in rounds[0]
    }
    if "error" in rounds[0]:
        merged["error"] = max(each["error"] for each in rounds)
    return merged


def markdown(race: dict[str, Any]) -> str:
    results = {(r["system"], r["condition"], r["row"]): r for r in race["results"]}
    systems = list(race["systems"])

    def cell(system: str, condition: str, row: str, show: Callable[[Record], str]) -> str:
        result = results.get((system, condition, row))
        if result and "failure" in result:
            return f"{result['failure']} ({result['failed_rounds']} of {race['rounds']})"
        return show(result) if result else ""

    def ratio(pair: Sequence[str], condition: str, row: str) -> str:
        ours, theirs = (results.get((system, condition, row), {}).get("ms") for system in pair)
        return _number(ours / theirs) if ours and theirs else ""

    warm_up = race["warm_up_s"]
    lines = [
        f"Milliseconds for `W @ X`: the median call, and of that the median of {race['rounds']}"
        f" rounds. Each row is warmed up for {warm_up:g} s ({warm_up * FAULT_WARM_UP:g} s under a"
        f" fault), and timed for {race['seconds']:g} s. In brackets is the largest error against"
        " float64, as a share of ‖w‖ ‖x‖.",
        "",
        f"{race['machine']}; "
        + "; ".join(f"{name}: {version}" for name, version in race["systems"].items())
        + ".",
    ]
    for condition in race["conditions"]:
        body = [
            [
                _label(row),
                *(cell(system, condition, row, _time_and_error) for system in systems),
                *(ratio(pair, condition, row) for pair in race["ratios"]),
            ]
            for row in race["rows"]
        ]
        lines += _table([_TITLES[condition], *systems, *map(" / ".join, race["ratios"])], body)
    shapes = dict.fromkeys(r["row"] for r in race["results"] if r["condition"] == "load")
    body = [
        [
            f"{what} {_label(shape)}",
            *(cell(system, "load", shape, lambda r: _number(r[key])) for system in systems),
        ]
        for shape in shapes
        for what, key in (("Loading", "load_ms"), ("First product of", "first_ms"))
    ]
    return "\n".join(lines + _table(["On a new cluster, in this order", *systems], body)) + "\n"


def _time_and_error(result: Record) -> str:
    return f"{_number(result['ms'])} ({result['error']:.0e})"


def _number(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def _label(row: str) -> str:
    rows, cols, *vectors = row.split("x")
    counts = ("1 vector" if count == "1" else f"{count} vectors" for count in vectors)
    return ", ".join([f"{int(rows):,} × {cols}", *counts])


def _table(head: list[str], body: list[list[str]]) -> list[str]:
    return ["", *(f"| {' | '.join(cells)} |" for cells in [head, ["---"] * len(head), *body])]
