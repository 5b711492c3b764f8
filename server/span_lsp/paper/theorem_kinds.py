"""The kind that a printed name, or the name of an environment, stands for."""

import re
from functools import lru_cache
from unicodedata import normalize

from span_lsp.kinds import UNKNOWN_KIND
from span_lsp.paper.symbols import TEXT_ACCENTS

PROOF = "proof"

# In lower case and without accents. A word also counts at the end of another: Sublemma, Hauptsatz.
_WORDS = {
    "lemma": "lemma lemmas lemme lema lemat lemmata hilfssatz hulpstelling лемма лема λημμα",
    "theorem": "theorem theorems theoreme teorema teorem theorema satz stelling twierdzenie sats "
    "saetning sætning setning veta tetel lause теорема θεωρημα",
    "proposition": "proposition proposicion proposizione proposicao proposicio propositie "
    "propozitia propozitie stwierdzenie tvrzeni allitas предложение προταση",
    "corollary": "corollary corollaire corolario corollario korollar corollar corolar corollari "
    "folgerung gevolg wniosek dusledek foljdsats kovetkezmeny следствие πορισμα",
    "claim": "claim assertion affirmation behauptung afirmacion afirmacao affermazione "
    "asserzione bewering утверждение",
    "conjecture": "conjecture conjetura conjectura congettura vermutung vermoeden sejtes гипотеза",
    "definition": "definition definitions definitionen definicion definizione definicao definicio "
    "definitie definitia definicja definice definisjon определение ορισμος",
    "notation": "notation notations notacion notazione notacao notatie bezeichnung oznaczenie "
    "обозначение",
    "convention": "convention conventions konvention convencion convenzione convencao conventie",
    "constant": "constant constants constante konstante costante",
    "remark": "remark remarks remarque remarques bemerkung anmerkung observacion osservazione "
    "observacao opmerking uwaga poznamka megjegyzes замечание παρατηρηση",
    "example": "example examples exemple exemples beispiel beispiele ejemplo esempio exemplo "
    "voorbeeld przykład przyklad priklad exempel eksempel pelda пример παραδειγμα",
    "assumption": "assumption assumptions hypothesis hypotheses hypothese annahme voraussetzung "
    "hipotesis ipotesi hipotese supuesto aanname załozenie предположение",
    "axiom": "axiom axioms axiome axioma assioma aksjomat postulate аксиома αξιωμα",
    PROOF: "proof beweis preuve demonstration demostracion dimostrazione demonstracao prueba "
    "bewijs dowod dukaz bevis доказательство",
}
_KINDS = {word: kind for kind, words in _WORDS.items() for word in words.split()}
_ABBREVIATIONS = {
    "theorem": "thm theo thrm",
    "lemma": "lem lemm",
    "proposition": "prop propn propo",
    "corollary": "cor coro corol",
    "claim": "clm",
    "conjecture": "conj",
    "definition": "def defn defi dfn defin",
    "remark": "rem rmk rmrk",
    "example": "exa exmp exm",
    "assumption": "assum asm",
    PROOF: "pf prf proofof proofsketch",
    UNKNOWN_KIND: "fact observation problem question exercise property construction",
}
_SHORT_KINDS = {word: kind for kind, words in _ABBREVIATIONS.items() for word in words.split()}
_SUFFIXES = tuple(_KINDS)
_NAME_LIMIT = 400

_LETTERS = {"i": "i", "l": "ł", "ae": "æ", "o": "ø", "ss": "ß"}


def accented(latex: str) -> str:
    """Text with `\\'e` and the like as the letters that they print."""
    text = re.sub(r"\\(i|l|ae|o|ss)(?![a-zA-Z]) ?", lambda letter: _LETTERS[letter[1]], latex)
    text = re.sub(
        r"\\(['`^\"~.=]|[cvHruk](?![a-zA-Z])) ?(?:\{(\w)\}|(\w))",
        lambda accent: (accent[2] or accent[3]) + TEXT_ACCENTS[accent[1]],
        text,
    )
    return normalize("NFC", text)


def printed_name(latex: str) -> str:
    """A name such as `D\\'efinition` as it is printed."""
    text = latex[:_NAME_LIMIT]
    if "\\" in text:
        text = accented(text)
        text = re.sub(r"\\(?:text)?color\{[^{}]*\}|\\[a-zA-Z@]+|\\.", "", text)
    text = text.replace("{", "").replace("}", "").replace("~", " ")
    return normalize("NFC", " ".join(text.split()))


@lru_cache(maxsize=256)
def kind_of_name(name: str) -> str | None:
    """The kind, or PROOF, of the first word in a printed name that has one."""
    letters = (c for c in normalize("NFD", name.lower()) if not "\u0300" <= c <= "\u036f")
    for word in "".join(c if c.isalpha() else " " for c in letters).split():
        if word in _KINDS:
            return _KINDS[word]
        if word.endswith(_SUFFIXES) and word not in ("dilemma", "ansatz", "disclaim"):
            return next(kind for suffix, kind in _KINDS.items() if word.endswith(suffix))
    return None


def kind_of_environment(name: str) -> str | None:
    """The kind, or PROOF, that an environment's own name suggests."""
    word = name[:_NAME_LIMIT].rstrip("*").lower()
    if word.endswith(PROOF):
        return PROOF
    for prefix in ("main", "sub", "my"):
        word = word.removeprefix(prefix)
    return _KINDS.get(word) or _SHORT_KINDS.get(word)
