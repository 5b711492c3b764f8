"""Time the language server over stdio, on copies of projects.

    python benchmarks/server.py PROJECT... [--mathlib FOLDER] [--rounds N] [--edits N]

Times are wall-clock milliseconds, as an editor sees them. "cpu" is the server's processor time for
one round, which a busy machine distorts less. Processor time and memory are read from /proc.
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from span_lsp.lsp.live import DEBOUNCE_SECONDS
from span_lsp.lsp.positions import to_position
from span_lsp.project import Project
from span_lsp.source import Lines
from span_lsp.workspace.options import Options

PUBLISHED = "textDocument/publishDiagnostics"


class Client:
    def __init__(self, root, options=None):
        self.root, self.texts, self.insertions, self.count = root, {}, {}, 0
        command = [sys.executable, "-m", "span_lsp", "lsp"]
        self.server = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        opening = {"rootUri": root.as_uri(), "capabilities": {}, "initializationOptions": options}
        self.request("initialize", opening)
        self.send("initialized", {})

    def send(self, method, params, **more):
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode()
        self.server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.server.stdin.flush()

    def receive(self):
        length = int(self.server.stdout.readline().split(b":")[1])
        while self.server.stdout.readline().strip():
            pass
        return json.loads(self.server.stdout.read(length))

    def request(self, method, params):
        self.count += 1
        self.send(method, params, id=self.count)
        while (message := self.receive()).get("id") != self.count:
            pass
        return message["result"]

    def timed(self, method, params):
        started = time.perf_counter()
        if not self.request(f"textDocument/{method}", params):
            raise SystemExit(f"no answer to {method} at {params}")
        return time.perf_counter() - started

    def settle(self):
        """Has the server check at once, and waits for it."""
        self.request("textDocument/documentLink", self.named("span.yaml"))

    def named(self, path):
        return {"textDocument": {"uri": (self.root / path).as_uri()}}

    def at(self, path, offset):
        if path not in self.texts:
            self.texts[path] = (self.root / path).read_text(encoding="utf-8-sig", errors="replace")
            item = {"languageId": "", "version": 0, "text": self.texts[path]}
            self.send(
                "textDocument/didOpen", {"textDocument": self.named(path)["textDocument"] | item}
            )
        start, inserted = self.insertions.get(path, (0, ""))
        text = self.texts[path][:start] + inserted + self.texts[path][start:]
        position = to_position(Lines(text), offset + len(inserted) * (offset >= start))
        return self.named(path) | {
            "position": {"line": position.line, "character": position.character}
        }

    def splice(self, at, removed, typed):
        """Within one line."""
        self.count += 1
        start = at["position"]
        where = {"start": start, "end": start | {"character": start["character"] + removed}}
        change = {
            "textDocument": at["textDocument"] | {"version": self.count},
            "contentChanges": [{"range": where, "text": typed}],
        }
        self.send("textDocument/didChange", change)

    def toggle(self, at, number, typed="x"):
        """Types in even rounds, and takes that back in odd ones."""
        self.splice(at, *((len(typed), "") if number % 2 else (0, typed)))

    def cpu(self):
        tasks = Path(f"/proc/{self.server.pid}/task").glob("*/schedstat")
        return sum(int(path.read_text().split()[0]) for path in tasks) / 1e9

    def megabytes(self):
        pages = int(Path(f"/proc/{self.server.pid}/statm").read_text().split()[1])
        return pages * os.sysconf("SC_PAGE_SIZE") / 2**20

    def stop(self):
        self.server.communicate()


class Subjects:
    """Where to type and to ask."""

    def __init__(self, root):
        analysis = Project(str(root), Options()).analyse()
        paths = {item.object.extent.path for item in analysis.objects}
        paths = {path for path in paths if not path.endswith(".lean")}
        self.tex = max(sorted(paths), key=lambda path: len(analysis.text(path)))
        module = max(analysis.sources.modules, key=lambda module: len(module.source))
        self.lean = module.path
        declared = [each for each in module.file.declarations if not each.origin]
        self.lean_middle = module.location(declared[len(declared) // 2].extent).start
        spans = [s for s in analysis.spans if s.items and s.constants]
        linked = [c for span in spans for c in span.constants if c.module is module]
        self.statement_ends = [module.location(c.declaration.signature).end for c in linked]
        self.labels = [span.items[0].object.location for span in spans]
        self.names = [span.lean[0].written.location for span in spans]
        self.unlinked = [s.items[0].object.location for s in analysis.spans if not s.links]
        extents = [item.object.extent for item in analysis.objects]
        starts = [start for path, start, _ in extents if path == self.tex]
        self.tex_middle = starts[len(starts) // 2]


def show(what, seconds, cpu=None):
    ordered = sorted(1000 * each for each in seconds)
    median, p95 = ordered[len(ordered) // 2], ordered[(95 * len(ordered) - 1) // 100]
    used = f"  cpu {1000 * cpu / len(ordered):6.1f}" if cpu else ""
    print(f"  {what:<52} median {median:6.1f}  p95 {p95:6.1f}{used}", flush=True)


def keystrokes(client, what, at, rounds):
    client.settle()
    seconds, cpu = [], client.cpu()
    for number in range(2 * (rounds // 2)):
        started = time.perf_counter()
        client.toggle(at, number)
        while client.receive().get("method") != PUBLISHED:
            pass
        seconds.append(time.perf_counter() - started - DEBOUNCE_SECONDS)
        client.settle()
    show(f"keystroke in {what}", seconds, client.cpu() - cpu)


def typing_places(client, subjects):
    """In the middle of each file, by a fault put there so that typing changes a diagnostic."""
    for path, offset, head, tail in [
        (subjects.tex, subjects.tex_middle, "Some prose", " \\lean{No.such.name}\n"),
        (subjects.lean, subjects.lean_middle, "-- span: id=no-such-label", "\n"),
    ]:
        at = client.at(path, offset)
        client.splice(at, 0, head + tail)
        client.insertions[path] = offset, head + tail
        column = at["position"]["character"] + len(head)
        yield path, at | {"position": at["position"] | {"character": column}}


def requests(client, subjects, busy_at, rounds):
    places = {
        "hover": subjects.labels,
        "definition": subjects.labels,
        "completion": [place._replace(start=place.start + 3) for place in subjects.names],
    }
    for method, spread in places.items():
        spread = [each for each in spread if each.path != subjects.lean]
        asked = (
            [client.at(*spread[n * len(spread) // rounds][:2]) for n in range(rounds)]
            if spread
            else []
        )
        for during in (False, True) if asked else ():
            client.settle()
            seconds, cpu = [], client.cpu()
            for number, params in enumerate(asked + asked[: len(asked) % 2]):
                client.settle()
                if during:
                    client.toggle(busy_at, number)
                    # This request starts the check without the debounce.
                    client.send("textDocument/documentLink", client.named("span.yaml"), id="busy")
                    time.sleep(0.001 * (number % 10))
                seconds.append(client.timed(method, params))
            show(method + " during a check" * during, seconds, not during and client.cpu() - cpu)


def suggestions(client, subjects, busy_at, rounds):
    for edited in (False, True) if subjects.unlinked else ():
        seconds, cpu = [], 0
        for number in range(2 * (rounds // 2)):
            at = client.at(*subjects.unlinked[number % len(subjects.unlinked)][:2])
            if edited:
                client.toggle(busy_at, number)
            client.settle()
            cpu -= client.cpu()
            where = {"start": at["position"], "end": at.pop("position")}
            asked = at | {"range": where, "context": {"diagnostics": []}}
            seconds.append(client.timed("codeAction", asked))
            cpu += client.cpu()
        show("suggestions for a label" + ", first after an edit" * edited, seconds, cpu)


def memory(client, places, edits):
    """Every text is new, and every tenth edit is checked."""
    readings = [client.megabytes()]
    for number in range(edits):
        at = places[number // 20 % len(places)]
        client.splice(
            at, 0 if number < 20 * len(places) and number % 20 == 0 else 6, f"{number:06}"
        )
        if number % 10 == 9:
            client.settle()
        if (number + 1) % max(edits // 5, 1) == 0:
            readings.append(client.megabytes())
    print(f"  MB over {edits} edits: {' '.join(f'{each:.0f}' for each in readings)}", flush=True)


def measure(root, arguments, in_full):
    subjects, client = Subjects(root), Client(root)
    try:
        places = dict(typing_places(client, subjects))
        client.settle()
        time.sleep(2)  # a person looks before typing, and the server prepares its suggestions
        for path, at in places.items():
            size = (root / path).stat().st_size // 1000
            keystrokes(client, f"{Path(path).name} ({size} KB)", at, arguments.rounds)
        if in_full:
            for offset in subjects.statement_ends[:1]:
                at = client.at(subjects.lean, offset)
                keystrokes(client, "a linked statement there", at, arguments.rounds)
            requests(client, subjects, places[subjects.lean], arguments.rounds)
            suggestions(client, subjects, places[subjects.lean], arguments.rounds)
            memory(client, list(places.values()), arguments.edits)
    finally:
        client.stop()


def unlink_some(root):
    """So that a finished project has objects to suggest for."""
    analysis = Project(str(root), Options()).analyse()
    tagged = [item.object.lean[0].location for item in analysis.objects if item.object.lean]
    for path, start, _ in sorted(tagged[::10], reverse=True):
        text = (root / path).read_text(encoding="utf-8-sig")
        first, last = text.rindex("\\lean", 0, start), text.index("}", start) + 1
        (root / path).write_text(text[:first] + text[last:], encoding="utf-8")


def main():
    parser = argparse.ArgumentParser(description=__doc__.split("\n")[0])
    parser.add_argument("projects", nargs="+", type=Path)
    parser.add_argument("--mathlib", type=Path, help="a clone to put in .lake/packages")
    parser.add_argument("--rounds", type=int, default=100)
    parser.add_argument("--edits", type=int, default=10_000)
    arguments = parser.parse_args()
    for project in arguments.projects:
        with tempfile.TemporaryDirectory() as folder:
            os.environ["SPAN_CACHE_DIR"] = os.path.join(folder, "cache")
            root = Path(folder, project.resolve().name)
            shutil.copytree(
                project, root, ignore=shutil.ignore_patterns(".git", ".lake", "span.lock")
            )
            if arguments.mathlib:
                (root / ".lake/packages").mkdir(parents=True)
                (root / ".lake/packages/mathlib").symlink_to(arguments.mathlib.resolve())
            unlink_some(root)
            print(f"{root.name}, without a lock")
            measure(root, arguments, in_full=False)
            Project(str(root), Options()).accept()
            print(f"{root.name}, with a lock")
            measure(root, arguments, in_full=True)


if __name__ == "__main__":
    main()
