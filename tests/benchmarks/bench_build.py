"""A build from nothing, and rebuilds after an edit."""

import re

from benchmarks.editions import Edition, release, today
from benchmarks.measure import Measurement

# Each edit, and the notebooks that run what it changes.
EDITS = {
    "the harvest model": ("src/stripedbass/predation/harvest.py", {"herring", "davis", "checks"}),
    "the `flow` lesson": ("chapters/flow.py", {"flow"}),
}


def measure():
    today()
    edition = Edition()  # Its own, because it will be edited.
    then, now = release().command("build"), edition.command("build")
    yield Measurement("Full build", now, "s")
    yield Measurement("The same against 1.0.0", then / now, "times as fast", at_least=1)
    files = [path for path in (edition.root / "_build" / "html").rglob("*") if path.is_file()]
    size = sum(path.stat().st_size for path in files) / 1e6
    yield Measurement("Size of the site", size, "MB", at_most=30)
    yield Measurement("Rebuild with nothing changed", edition.command("build"), "s", at_most=20)
    for label, (name, users) in EDITS.items():
        with (edition.root / name).open("a", encoding="utf-8") as file:
            file.write("# Edited.\n")
        seconds = edition.command("build")
        ran = set(re.findall(r"(?m)^(\w+): running", edition.last.stderr))
        assert users <= ran
        yield Measurement(f"Rebuild after editing {label}", seconds, "s")
        yield Measurement("Notebooks that it ran", len(ran), "", at_most=len(users))
