"""The words that span's output uses."""

from typing import Any

from span_lsp.alignment.link.kind_fit import FITTING
from span_lsp.checks.registry import CODES, check_of, documentation
from span_lsp.kinds import KINDS
from span_lsp.reports.columns import columns

_STATUSES = {
    "coherent": "both ends exist, and their kinds fit",
    "paper_half": "an object with no Lean",
    "lean_half": "a declaration with no object",
    "incoherent": "an end is missing or of the wrong kind",
    "unverified": "an end may be in a dependency that is not on disk",
}
_FIT = "One fitting declaration is enough. An instance, a field or a constructor fits any kind."
# span-lea's checks, by family, with the diagnostics that do their work here.
_FAMILIES: dict[str, tuple[str, dict[str, list[str]]]] = {
    "object": (
        "each end exists once, and is of a fitting kind",
        {
            "C1": ["duplicate-label"],
            "C2": ["missing-declaration"],
            "C3": ["kind-mismatch"],
            "C4": [],
            "C8": [],
            "C10": [],
            "C13": ["missing-declaration", "kind-mismatch"],
            "C15": ["ambiguous-declaration", "ambiguous-label"],
        },
    ),
    "coherence": ("no statement needs a later one", {"C12": ["out-of-order"]}),
    "coverage": (
        "each side has its counterpart, with a whole proof",
        {"C6": ["lean-only"], "C7": ["uses-sorry", "uses-axiom"]},
    ),
    "fiber": ("several objects share a declaration", {"C5": []}),
}


def vocabulary_json() -> dict[str, Any]:
    return {
        "kinds": sorted(KINDS),
        "kind_compatibility": {kind: _compatible(kind) for kind in sorted(KINDS)},
        "kind_compatibility_note": _FIT,
        "span_status": _STATUSES,
        "check_families": {
            name: {"label": name, "condition": condition}
            for name, (condition, _) in _FAMILIES.items()
        },
        "checks": {check: name for name, (_, checks) in _FAMILIES.items() for check in checks},
        "diagnostics": {
            code: {"severity": check_of(code).severity, "summary": _summary(code)} for code in CODES
        },
    }


def vocabulary_text() -> str:
    kinds = [[kind, ", ".join(FITTING.get(kind, ["anything"]))] for kind in KINDS]
    codes = [[code, check_of(code).severity, _summary(code)] for code in CODES]
    checks = [
        [check, name, ", ".join(found) or "not checked"]
        for name, (_, checks) in _FAMILIES.items()
        for check, found in checks.items()
    ]
    tables = {
        "Kinds, and the declarations that fit them": [*columns(kinds), _FIT],
        "Statuses of a span": columns(list(_STATUSES.items())),
        "Diagnostics": columns(codes),
        "span-lea's checks, their families, and the diagnostics in their place": columns(checks),
    }
    return "\n".join(
        f"{title}:\n" + "".join(f"  {line}\n" for line in lines) for title, lines in tables.items()
    )


def _compatible(kind: str) -> list[str]:
    """In span-lea's terms, where a declaration has one of the paper's kinds too."""
    fitting = FITTING.get(kind)
    if fitting is None:
        return sorted(KINDS)
    alike = {other for other, theirs in FITTING.items() if theirs == fitting}
    return sorted(alike.union(each for each in fitting if each in KINDS))


def _summary(code: str) -> str:
    return documentation(code).partition("\n")[0]
