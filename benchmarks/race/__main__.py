"""Races Outpace against what its users would run instead. See benchmarks/README.md."""

import argparse
import functools
import json
import math
import os
import platform
import re
import signal
import subprocess
import sys
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path

import entrants
import report
import turn
from entrants import Entrant
from plan import CONDITIONS, Inputs, Row

_RIVALS = {
    "sockets": entrants.sockets,
    "ray": entrants.ray,
    "mpi": entrants.mpi,
    "numpy": entrants.numpy,
}
_SYSTEMS = ("outpace", *_RIVALS)
_ROWS = "512x384x1,10000x384x1,10000x384x1000,50000x1024x1,50000x1024x10"


def _some_of(known: Sequence[str]) -> Callable[[str], list[str]]:
    def parse(text: str) -> list[str]:
        for word in text.split(","):
            if word not in known:
                raise argparse.ArgumentTypeError(f"'{word}' is not one of {', '.join(known)}.")
        return [word for word in known if word in text.split(",")]

    return parse


def _rows(text: str) -> list[Row]:
    try:
        return list(dict.fromkeys(map(Row.parse, text.split(","))))
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def _named(text: str) -> tuple[str, Path]:
    match = re.fullmatch(r"([\w.-]+)=(.+)", text)
    if not match:
        raise argparse.ArgumentTypeError(f"'{text}' is not NAME=PATH, with one word for a name.")
    return match[1], Path(match[2]).expanduser()


def _seconds(text: str) -> float:
    if not re.fullmatch(r"[0-9]*\.?[0-9]+", text) or not math.isfinite(float(text)):
        raise argparse.ArgumentTypeError(f"'{text}' is not a number of seconds, such as 0.5.")
    return float(text)


def _options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python3 benchmarks/race", description=__doc__)
    add = parser.add_argument
    add("--systems", type=_some_of(_SYSTEMS), default=",".join(_SYSTEMS),
        help="some of %(default)s")
    add("--rows", type=_rows, default=_ROWS, help="each ROWSxCOLSxVECTORS (default: %(default)s)")
    add("--conditions", type=_some_of(CONDITIONS), default=",".join(CONDITIONS),
        help="some of %(default)s")
    add("--outpace", type=_named, action="append", metavar="NAME=CHECKOUT",
        help="race this built checkout in place of the present one; may be repeated")
    add("--rival", type=_named, action="append", default=[], metavar="NAME=FILE",
        help="also race the class PlainMds of this Python file; may be repeated")
    add("--rounds", type=int, default=3, help="turns of each system (default: %(default)s)")
    add("--warm-up", type=_seconds, default=1.5, help="seconds for a row (default: %(default)s)")
    add("--seconds", type=_seconds, default=0.6, help="that a row is timed (default: %(default)s)")
    add("--patience", type=_seconds, default=15.0,
        help="further seconds after which a row has hung (default: %(default)s)")
    add("--json", type=Path, metavar="FILE", help="write the results and every round here too")
    options = parser.parse_args()
    if options.rounds < 1 or options.patience <= 0:
        parser.error("--rounds and --patience must be more than 0.")
    names = [*_RIVALS, *(name for name, _ in _checkouts(options) + options.rival)]
    if len(set(names)) < len(names):
        parser.error("two systems have the same name; give each its own.")
    if options.json and (options.json.is_dir() or not os.access(options.json.parent, os.W_OK)):
        parser.error(f"{options.json} cannot be written; name a file in a folder that exists.")
    return options


def _checkouts(options: argparse.Namespace) -> list[tuple[str, Path]]:
    if "outpace" not in options.systems and not options.outpace:
        return []
    return options.outpace or [("outpace", entrants.HERE.parents[1])]


def _entrants(options: argparse.Namespace) -> list[Entrant]:
    wanted: dict[str, Callable[[], Entrant]] = {}
    for make, given in (entrants.outpace, _checkouts(options)), (entrants.from_file, options.rival):
        wanted |= {name: functools.partial(make, name, path) for name, path in given}
    wanted |= {name: _RIVALS[name] for name in options.systems if name in _RIVALS}
    present = []
    for name, find in wanted.items():
        try:
            present.append(find())
        except entrants.Missing as cause:
            _say(f"Skipping {name}: {cause}.")
    return present


def _race(field: list[Entrant], rules: turn.Rules, rounds: int) -> list[turn.Record]:
    records = []
    with tempfile.TemporaryDirectory(prefix="race") as folder:
        for row in rules.rows:
            Inputs(Path(folder)).make(row)
        for entrant in field:
            if entrant.prepare:
                turn.run(entrant.prepare, subprocess.DEVNULL)
        for number in range(1, rounds + 1):
            for entrant in field:
                _say(f"Round {number} of {rounds}: {entrant.name}")
                taken = list(turn.take(entrant, rules, Path(folder)))
                records += [{"system": entrant.name, "round": number, **each} for each in taken]
                for line in {f"  {r['failure']}: {r['cause']}" for r in taken if "failure" in r}:
                    _say(line)
    return records


def _say(line: str) -> None:
    print(line, file=sys.stderr, flush=True)


def main() -> int:
    options = _options()
    field = _entrants(options)
    if not field:
        _say("No system is left to race.")
        return 2
    rules = turn.Rules(
        options.rows, options.conditions, options.warm_up, options.seconds, options.patience
    )
    records = _race(field, rules, options.rounds)
    ours = [each.name for each in field if each.module == "with_outpace"]
    plain = [each.name for each in field if each.module in ("with_file", "with_sockets")]
    race = {
        "format": 1,
        "machine": f"{len(os.sched_getaffinity(0))} cores, {platform.machine()},"
        f" Python {platform.python_version()}",
        "systems": {each.name: each.version for each in field},
        "ratios": [[name, rival] for name in ours for rival in plain[:1]],
        "rows": [str(row) for row in rules.rows],
        "conditions": rules.conditions,
        "rounds": options.rounds,
        "warm_up_s": rules.warm_up,
        "seconds": rules.seconds,
        "results": report.summarise(records),
        "turns": records,
    }
    print(report.markdown(race), end="")
    if options.json:
        options.json.write_text(json.dumps(race, indent=1) + "\n")
    return 0


if __name__ == "__main__":
    # So that a frozen worker is thawed, and a cluster taken down.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
