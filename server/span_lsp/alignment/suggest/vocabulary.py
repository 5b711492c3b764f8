"""How English, LaTeX and Lean say the same thing. Mathlib's names have the last word."""


def _table(text: str) -> dict[str, str]:
    """Each comma-separated group is a word of Mathlib's names, then other ways to write it."""
    groups = [group.split() for group in text.split(",")]
    return {other: group[0] for group in groups for other in group[1:]}


SYMBOLS = _table(r"""
    le ≤ ≥ \le \leq \ge \geq \leqslant \geqslant \lesssim, lt < > \lt \gt, eq =, ne ≠ \ne \neq,
    add +, sub -, mul * \cdot, div / \frac \dfrac \tfrac, pow ^, smul •, sqrt √ \sqrt, inv ⁻,
    mem ∈ ∉ \in \notin, subset ⊆ ⊂ \subset \subseteq \supset \supseteq, empty ∅ \emptyset
    \varnothing, union ∪ ⋃ \cup \bigcup, inter ∩ ⋂ \cap \bigcap, sdiff \setminus, compl ᶜ,
    sum ∑ \sum, prod ∏ × \prod \times, integral ∫ ⨍ \int \iint \oint, sup ⨆ ⊔ \sup, inf ⨅ ⊓ \inf,
    exists ∃ \exists, forall ∀ \forall, iff ↔ \iff \Leftrightarrow \Longleftrightarrow,
    not ¬ \neg \lnot, comp ∘ \circ, dvd ∣ \nmid, norm ‖ \| \lVert \Vert, inner ⟪ \langle,
    top ∞ ⊤ \infty \top, bot ⊥ \bot \perp, tensor ⊗ ⨂ \otimes \bigotimes, directsum ⊕ ⨁ \oplus,
    equiv ≃ ≅ \cong \simeq, mod ≡ % \equiv \pmod \bmod, floor ⌊ \lfloor, ceil ⌈ \lceil,
    choose \binom, card \#, deriv \partial, conv ∗ \ast, tendsto \lim, zero 0, one 1, two 2,
    three 3, four 4, nat ℕ, int ℤ, rat ℚ, real ℝ, complex ℂ, expect 𝔼
""")

ABBREVIATIONS = _table("""
    le ge leq inequality ineq bound bounds estimate, lt gt less, eq equal equals equality,
    add addition additive plus, sub subtraction difference minus, mul multiplication multiplicative
    mult times, div division, dvd divides divisible divisor, pow power powers, sq square squared,
    neg negation negative, pos positive positivity, nonneg nonnegative nonnegativity,
    inv inverse, prod product products, inter intersection, compl complement, sup supremum,
    inf infimum, max maximum maximal, min minimum minimal, abs absolute, card cardinality size,
    mem member element belongs, exists exist existence ex, iff equivalent, equiv equivalence iso
    isomorphism isomorphic, hom homomorphism morphism, inj injective injection injectivity,
    surj surjective surjection surjectivity, comm commutative commutes commute commutativity,
    symm symmetric symmetry, assoc associative associativity, trans transitive transitivity,
    mono monotone monotonic monotonicity increasing, antitone decreasing, comp composition,
    deriv derivative fderiv, tendsto converges convergence tends limit, const constant constants,
    fun function functions, nat natural, int integer integers, rat rational, gcd coprime,
    dist distance, dim dimension finrank, ker kernel, det determinant, exp exponential,
    log logarithm, expect expectation, prob probability, indep independent independence,
    cond conditional conditioned conditioning, integral lintegral, smooth contdiff, rep
    representation, alg algebra, aux auxiliary, first fst, second snd, ne distinct
""")

# They say nothing about which statement is meant.
FILLERS = frozenset(
    """
    a an and any are as at be by can do does each for from has have here holds if in into is it its
    let of on or our so some such suppose that the their then there these this those to we when
    where which with also all every following given assume denote denoted called say define defined
    def defn definition lem lemma thm theorem prop proposition cor corollary type begin end left
    right item text mathrm mathbb mathcal mathbf mathfrak mathscr operatorname emph textbf textit
    equation align enumerate itemize quad qquad big bigg bigl bigr ref cref eqref cite label dots
    ldots cdots colon nonumber lean
    """.split()  # noqa: SIM905
)
