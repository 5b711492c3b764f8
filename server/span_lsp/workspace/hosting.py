"""Where a git checkout is published, and what its current commit holds."""

import hashlib
import os
import re
from functools import cached_property
from urllib.parse import quote

from span_lsp.refusal import Refusal
from span_lsp.workspace.revisions import ask_git

# Both `scheme://user@host:port/path` and `user@host:path`. The user may hold a token: drop it.
_REMOTE = re.compile(r"(?:\w[\w+]*://)?(?:[^/]*@)?([\w.-]+)(?::\d+(?=/))?[:/]+(.+?)(?:\.git)?/*")
# By a word of the host's name: the path of a commit's files.
_LAYOUTS = {
    "github": "blob",
    "gitlab": "-/blob",
    "codeberg": "src/commit",
    "gitea": "src/commit",
    "bitbucket": "src",
}


def commit_address(remote: str, commit: str) -> str | None:
    """The web address of a commit's top folder, if the remote is on a known kind of host."""
    if not (found := _REMOTE.fullmatch(remote)):
        return None
    # People give a host an alias in ssh's configuration to choose between their keys.
    host = re.sub(r"^(?:ssh\.)?(git(?:hub|lab))(?:\.com)?(?:-[\w-]+)?$", r"\1.com", found[1])
    layout = next((_LAYOUTS[word] for word in _LAYOUTS if word in host), None)
    return layout and f"https://{host}/{quote(found[2], safe='/%')}/{layout}/{commit}/"


class Checkout:
    """A folder that may be the top of a git checkout. Without git, it has no commit."""

    def __init__(self, folder: str) -> None:
        self.folder = folder

    @cached_property
    def commit(self) -> str | None:
        if not os.path.exists(os.path.join(self.folder, ".git")):
            return None
        return self._git("rev-parse", "--verify", "--quiet", "HEAD").strip() or None

    @cached_property
    def address(self) -> str | None:
        if not self.commit:
            return None
        rows = self._git("config", "--get-regexp", r"^remote\..*\.url$").splitlines()
        rows.sort(key=lambda row: not row.startswith("remote.origin.url "))
        addresses = (commit_address(row.partition(" ")[2], self.commit) for row in rows)
        return next(filter(None, addresses), None)

    @property
    def is_pushed(self) -> bool:
        """Whether a remote branch has the commit, as far as this clone knows."""
        return bool(self._git("for-each-ref", "--count=1", "--contains=HEAD", "refs/remotes"))

    def committed(self, path: str, text: str) -> str | None:
        """The file's text at the commit. It is usually `text`, which a hash shows quickly."""
        if (name := self._blobs.get(path)) is None:
            return None
        content = text.encode(errors="replace")
        header = b"blob %d\0" % len(content)
        if name == hashlib.sha1(header + content, usedforsecurity=False).hexdigest():
            return text
        return re.sub(r"\r\n?", "\n", self._git("cat-file", "blob", name)).removeprefix("\ufeff")

    @cached_property
    def _blobs(self) -> dict[str, str]:
        rows = (row.partition("\t") for row in self._git("ls-tree", "-r", "-z", "HEAD").split("\0"))
        return {path: about.split()[2] for about, _, path in rows if path}

    def _git(self, *arguments: str) -> str:
        try:
            return ask_git(self.folder, *arguments) or ""
        except Refusal:  # git is not installed
            return ""
