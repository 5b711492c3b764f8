"""A project's folder as a git revision holds it.

Only git's plumbing runs, and only on objects that are already here: no hook, filter, file monitor
or fetch, whatever the repository's configuration says.
"""

import os
import posixpath
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from span_lsp.refusal import Refusal
from span_lsp.workspace.disk import MAX_FILE_BYTES, Disk, Listing

_FOLDER, _LINK, _SUBMODULE = "040000", "120000", "160000"
_MOST_LINKS = 40
_FETCHED = ("/.lake/packages/", "/lake-packages/")
# A git hook has these set, relative to a folder that need not be the project's.
_INHERITED = ("GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_PREFIX")


class _Entry(NamedTuple):
    mode: str
    name: str  # of its object


@contextmanager
def revision_disk(root: str, revision: str) -> Iterator["Revision"]:
    prefix = ask_git(root, "rev-parse", "--show-prefix")
    if prefix is None:
        raise Refusal(f"{revision} is no file, and git finds no repository that it may read here")
    # With a colon, git would look for a path or search the messages.
    name = "\0" not in revision and ":" not in revision and f"{revision}^{{commit}}"
    commit = name and ask_git(root, "rev-parse", "--verify", "--quiet", "--end-of-options", name)
    if not commit or not commit.strip().isalnum():  # `^HEAD` names what to leave out
        raise Refusal(f"{revision} is neither a file nor a revision that this clone has")
    tree = ask_git(root, "ls-tree", "-r", "-t", "-z", "--full-tree", commit.strip())
    if tree is None:
        raise Refusal(f"this clone lacks the files of {revision}; fetch them first")
    with _start(root, "cat-file", "--batch") as reader:
        yield Revision(root, prefix.removesuffix("\n"), tree, reader)


class Revision(Disk):
    """What git does not hold (fetched packages, submodules, other folders) is read as it is now."""

    def __init__(self, root: str, prefix: str, tree: str, reader: "subprocess.Popen[bytes]"):
        super().__init__(root)
        self._prefix = prefix
        self._reader = reader
        self._entries = {".": _Entry(_FOLDER, "")}
        self._children: dict[str, list[str]] = {}
        for row in filter(None, tree.split("\0")):
            about, _, path = row.partition("\t")
            mode, _, name = about.split(" ")
            self._entries[path] = _Entry(mode, name)
            folder, _, child = path.rpartition("/")
            self._children.setdefault(folder or ".", []).append(child)

    def read_again(self, path: str) -> bytes | None:
        if (held := self._held(path)) is None:
            return super().read_again(path)
        entry = self._entries.get(held)
        return self._content(entry, path) if entry and entry.mode != _FOLDER else None

    def holds(self, path: str) -> bool:
        return self._held(path) is not None

    def _list(self, path: str) -> Listing | None:
        if (held := self._held(path)) is None:
            return super()._list(path)
        if held not in self._entries or self._entries[held].mode != _FOLDER:
            return None
        folders, files, links = [], [], []
        for name in sorted(self._children.get(held, ())):
            mode = self._entries[posixpath.normpath(f"{held}/{name}")].mode
            if mode == _LINK and self._is_folder(f"{path}/{name}"):
                links.append(name)
            elif mode in (_FOLDER, _SUBMODULE):
                folders.append(name)
            else:
                files.append(name)
        return Listing(tuple(sorted(folders + links)), tuple(files), tuple(links))

    def _modified(self, path: str) -> int | None:
        if (held := self._held(path)) is None:
            return super()._modified(path)
        return 0 if held in self._entries else None

    def _is_folder(self, path: str) -> bool:
        if (held := self._held(path)) is None:
            return os.path.isdir(self.absolute(path))
        return held in self._entries and self._entries[held].mode == _FOLDER

    def _held(self, path: str) -> str | None:
        """The path in the revision, after its links; None if it is not git's to hold."""
        place = self._prefix + self.relative(path)
        for _ in range(_MOST_LINKS):
            place = posixpath.normpath(place)
            parts = place.split("/")
            if parts[0] in ("..", "") or any(part in f"/{place}/" for part in _FETCHED):
                return None
            for end in range(1, len(parts) + 1):
                entry = self._entries.get("/".join(parts[:end]))
                if entry and entry.mode == _SUBMODULE:
                    return None
                if entry and entry.mode == _LINK:
                    target = os.fsdecode(self._content(entry, path))
                    place = posixpath.join(*parts[: end - 1], target, *parts[end:])
                    break
            else:
                return place
        return ""  # links that loop lead to nothing

    def _content(self, entry: _Entry, path: str) -> bytes:
        requests, answers = self._reader.stdin, self._reader.stdout
        assert requests and answers
        requests.write(f"{entry.name}\n".encode())
        requests.flush()
        header = answers.readline().split()
        if len(header) != 3:
            raise Refusal("this clone lacks the file's content; fetch it first", path)
        if int(header[2]) > MAX_FILE_BYTES:
            raise Refusal(f"larger than the limit of {MAX_FILE_BYTES >> 20} MiB", path)
        return answers.read(int(header[2]) + 1)[:-1]


def _start(root: str, *arguments: str) -> "subprocess.Popen[bytes]":
    environment = {name: value for name, value in os.environ.items() if name not in _INHERITED}
    environment |= {"GIT_NO_LAZY_FETCH": "1", "GIT_ALLOW_PROTOCOL": ""}
    command = ["git", "-C", root, "--no-pager", "-c", "core.fsmonitor=false", *arguments]
    pipe = subprocess.PIPE
    try:
        return subprocess.Popen(
            command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL, env=environment
        )
    except OSError as error:
        raise Refusal(f"git is needed to read a revision: {error.strerror}") from None


def ask_git(root: str, *arguments: str) -> str | None:
    """What the git command prints, or None if it fails."""
    with _start(root, *arguments) as git:
        answer, _ = git.communicate()
    return None if git.returncode else os.fsdecode(answer)
