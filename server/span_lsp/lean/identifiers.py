"""How Lean spells a name."""

import re
import unicodedata

# Lean's `isIdFirst` and `isIdRest`, as in the grammar's scanner.
_FIRST = (
    "A-Za-z_\xc0-\xd6\xd8-\xf6\xf8-\u017f"  # Latin
    "\u0391-\u039f\u03a1\u03a4-\u03a9\u03b1-\u03ba\u03bc-\u03fb\u1f00-\u1ffe"  # Greek
    "\u2100-\u214f\U0001d49c-\U0001d59f"  # script, double-struck and Fraktur
)
_REST = _FIRST + "0-9'!?₀-₉ₐ-ₜᵢ-ᵪⱼ\u0300-\u036f"
IDENTIFIER = f"[{_FIRST}][{_REST}]*"

# Far above real names. Without a limit, nested namespaces would take quadratic memory.
MAX_NAME_LENGTH = 1024


def split_name(name: str) -> list[str]:
    """The components of a name, each as it is spelt there: `a.«b.c»` has two."""
    if "«" not in name:
        return name.split(".")
    return re.findall(r"(?:«[^»]*»?|[^.«])+", name) or [name]


def normal_form(name: str) -> str:
    """One spelling for each name: composed accents, and «» only where they are needed."""
    if name.isascii() or len(name) > MAX_NAME_LENGTH:
        return name
    name = unicodedata.normalize("NFC", name)
    return re.sub(f"«({IDENTIFIER})»", r"\1", name) if "«" in name else name


def qualify(namespace: str, name: str) -> str:
    """The full name of what is declared as `name` in the namespace."""
    if name.startswith("_root_."):
        return name[len("_root_.") :]
    return f"{namespace}.{name}" if namespace else name


def canonical_name(text: str) -> str:
    """The spelling that `Declaration.name` has for the name that a user wrote."""
    return qualify("", normal_form(text.strip()))


def split_last(name: str) -> tuple[str, str]:
    """The name's namespace, and its last component."""
    if "«" not in name:
        namespace, _, last = name.rpartition(".")
        return namespace, last
    *parts, last = split_name(name)
    return ".".join(parts), last
