"""Web addresses of the lines that hold a declaration or a statement."""

import os
import re
from urllib.parse import quote, urlsplit

from span_lsp.alignment.alignment import Alignment
from span_lsp.alignment.link.objects import Item
from span_lsp.alignment.link.spans import LeanEnd, PaperEnd
from span_lsp.lean.module import Constant
from span_lsp.refusal import Refusal
from span_lsp.source import Location
from span_lsp.workspace.disk import path_from
from span_lsp.workspace.hosting import Checkout
from span_lsp.workspace.repository import checkout_of


class SourceLinks:
    """`base` is the address of the project's folder: None asks git, and "" means no links.

    A link from git leads to the lines as the commit has them. Lines that the commit lacks get no
    link, since it would show the reader something else.
    """

    def __init__(self, alignment: Alignment, base: str | None) -> None:
        self._alignment = alignment
        self._base = base and _folder_address(base)
        self._checkouts: dict[str, Checkout] = {}
        self._files: dict[str, tuple[str, str | None] | None] = {}
        self.uncommitted: set[str] = set()  # the files of which some lines got no link

    @property
    def checkout(self) -> Checkout | None:
        """The project's, if the links come from git."""
        return self._checkout(self._alignment.root) if self._base is None else None

    @property
    def is_unpushed(self) -> bool:
        """Whether links were made to a commit of the project that its remote may lack."""
        checkout = self.checkout if self._files else None
        return bool(checkout and checkout.address and not checkout.is_pushed)

    def to_end(self, end: PaperEnd | LeanEnd) -> str | None:
        if isinstance(end, PaperEnd):
            return self.to_item(end.item) if end.item else None
        return self.to_constant(end.constant) if end.constant else None

    def to_constant(self, constant: Constant) -> str | None:
        declaration, module = constant.declaration, constant.module
        lines = module.location((declaration.name_extent[0], declaration.extent[1]))
        return self._address(lines, module.text, module.external)

    def to_item(self, item: Item) -> str | None:
        extent = item.object.extent
        return self._address(extent, self._alignment.text(extent.path), is_external=False)

    def _address(self, location: Location, text: str, is_external: bool) -> str | None:
        path, start, end = location
        if path not in self._files:
            self._files[path] = self._published(path, text, is_external)
        if (file := self._files[path]) is None:
            return None
        address, published = file
        start = text.rfind("\n", 0, start) + 1
        lines = text[start:end].rstrip()
        if published != text:
            start = published.find(lines) if published else -1
        if published is None or start < 0:
            self.uncommitted.add(path)
            return None
        first = published.count("\n", 0, start) + 1
        return address + _fragment(address, first, first + lines.count("\n"))

    def _published(self, path: str, text: str, is_external: bool) -> tuple[str, str | None] | None:
        """The file's address, and the text that a reader finds there."""
        if self._base == "":
            return None
        if self._base and not is_external:
            return self._base + _quoted(path), text
        absolute = os.path.realpath(os.path.join(self._alignment.root, path))
        checkout = self._checkout(os.path.dirname(absolute))
        if not checkout.address:
            return None
        inside = path_from(checkout.folder, absolute).replace(os.sep, "/")
        committed = checkout.committed(inside, text)
        if committed is None and is_external:
            return None
        return checkout.address + _quoted(inside), committed

    def _checkout(self, folder: str) -> Checkout:
        """A dependency that Lake fetched is a checkout of its own."""
        top = checkout_of(os.path.realpath(folder))
        return self._checkouts.setdefault(top, Checkout(top))


def _folder_address(base: str) -> str:
    scheme = re.match(r"\s*([a-zA-Z][\w+.-]*):", base)
    if (scheme and scheme[1].lower() not in ("http", "https", "file")) or re.search("[?#]", base):
        raise Refusal(
            f"--source-url must be the web address of the project's folder, such as "
            f"https://github.com/OWNER/NAME/blob/COMMIT/, and not {base}"
        )
    return quote(base.rstrip("/") + "/", safe="/:%@=+,", errors="replace")


def _quoted(path: str) -> str:
    return quote(path, errors="replace")


def _fragment(address: str, first: int, last: int) -> str:
    if "bitbucket" in urlsplit(address).netloc:
        return f"#lines-{first}:{last}"
    return f"#L{first}" if first == last else f"#L{first}-L{last}"
