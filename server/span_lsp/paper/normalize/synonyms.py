"""Tables of the ways to write one symbol. Each maps to a single spelling, for comparison."""

from unicodedata import lookup

from span_lsp.paper.normalize.layout import commands

_QUOTE_NAMES = "textquote textquotedbl guillemot guillemet"
_SPELLINGS = r"""
    \leq \le \leqslant ≤ ⩽, \geq \ge \geqslant ≥ ⩾, < \lt, > \gt, \neg \lnot ¬, \wedge \land ∧,
    \vee \lor ∨, : \colon, \frac \dfrac \tfrac, \binom \dbinom \tbinom, \{ \lbrace, \} \rbrace,
    [ \lbrack, ] \rbrack, | \vert \lvert \rvert \mid ∣, \| \Vert \lVert \rVert ‖, * \ast, - −,
    \to \rightarrow \longrightarrow →, \gets \leftarrow \longleftarrow ←, \mapsto \longmapsto ↦,
    \implies \Rightarrow \Longrightarrow ⇒ ⟹, \impliedby \Leftarrow \Longleftarrow ⇐ ⟸,
    \iff \Leftrightarrow \Longleftrightarrow ⇔ ⟺, \emptyset \varnothing ∅, \ni \owns ∋, \in ∈,
    \subset ⊂, \subseteq ⊆, \cup ∪, \cap ∩, \times ×, \infty ∞, \forall ∀, \exists ∃, \langle ⟨,
    \rangle ⟩, \overset \stackrel, \mathbb \Bbb, \mathfrak \frak, \boldsymbol \bm,
    \mathrm \operatorname, ' ’, ` ‘,
    ß \ss, ø \o, Ø \O, æ \ae, œ \oe, ł \l, Ł \L, å \aa, Å \AA, § \S
"""
SPELLINGS = {name: names[:1] for names in map(str.split, _SPELLINGS.split(",")) for name in names}
SPELLINGS |= {name: [*"..."] for name in (*commands("dots ldots cdots dotsc dotsb dotsm"), "…")}
SPELLINGS |= {name: ["\\not", "="] for name in ("\\ne", "\\neq", "≠")}
SPELLINGS |= {name: ["\\not", "\\in"] for name in ("\\notin", "∉")}
SPELLINGS |= {name: [":", "="] for name in ("\\coloneqq", "\\coloneq", "≔")}
SPELLINGS |= {"\\nmid": ["\\not", "|"], "“": [*"``"], "”": [*"''"]}
SPELLINGS |= {"\N{EN DASH}": [*"--"], "\N{EM DASH}": [*"---"]}

# In text only: in mathematics ' is a prime.
QUOTES = {*"\"'`“”„‘’‚«»‹›", *commands("lq rq glqq grqq glq grq flqq frqq og fg textquotedbl")}
QUOTES |= {f"\\{name}{side}" for name in _QUOTE_NAMES.split() for side in ("left", "right")}

# In mathematics only: in text these are letters of words.
_GREEK = "alpha beta gamma delta zeta eta theta iota kappa mu nu xi pi rho sigma tau chi psi omega"
GREEK = {lookup(f"GREEK SMALL LETTER {name}"): f"\\{name}" for name in _GREEK.split()}
GREEK |= {letter.upper(): name.title() for letter, name in GREEK.items()}
GREEK |= {"λ": "\\lambda", "Λ": "\\Lambda", "ε": "\\varepsilon", "φ": "\\varphi", "Φ": "\\Phi"}

ANGLES = {"<": "\\langle", ">": "\\rangle"}  # after \left and the like
# Switches that last to the end of their group, and the commands that do the same to an argument.
SWITCHES = {f"\\{font}": f"\\math{font}" for font in ("rm", "bf", "cal", "sf", "tt", "it")}
INFIXES = {"\\over": "\\frac", "\\choose": "\\binom"}
# Environments that differ from another only in size or style.
ENVIRONMENTS = {"dcases": "cases", "smallmatrix": "matrix"}
ENVIRONMENTS |= dict.fromkeys(["enumerate", "compactenum", "inparaenum", "compactitem"], "itemize")
FENCES = {"pmatrix": "( )", "bmatrix": "[ ]", "Bmatrix": r"\{ \}", "vmatrix": "| |"}
