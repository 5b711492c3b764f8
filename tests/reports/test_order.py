from itertools import permutations

from hypothesis import given, settings
from hypothesis import strategies as st

from span_lsp.alignment.graph.order import cycles, implied, linear_extension

COUNT = 5
nodes = st.integers(0, COUNT - 1)
graphs = st.lists(st.tuples(nodes, nodes).filter(lambda a: a[0] != a[1]), unique=True, max_size=9)
quick = settings(derandomize=True, max_examples=120, deadline=None)
SQUARE_BY_ONE = "def one : Nat := 1\ndef square (n : Nat) : Nat := one * n * n"
LATE_DEFINITION = r"\begin{definition}\label{def:one} One. \end{definition}"


def closure(arcs):
    found = set(arcs)
    for via in range(COUNT):
        found |= {(a, d) for a, b in found for c, d in found if b == c == via}
    return found


def respects(order, arcs):
    return all(order.index(a) < order.index(b) for a, b in arcs)


def outside_cycles(arcs):
    return [(a, b) for a, b in arcs if (b, a) not in closure(arcs)]


@quick
@given(graphs)
def test_the_order_is_the_first_that_respects_the_arcs(arcs):
    arcs = outside_cycles(arcs)
    first = next(order for order in permutations(range(COUNT)) if respects(order, arcs))
    assert linear_extension(COUNT, arcs) == list(first)


@quick
@given(graphs, graphs)
def test_wishes_give_way_only_in_a_cycle(arcs, wishes):
    order = linear_extension(COUNT, arcs, wishes)
    assert sorted(order) == list(range(COUNT))
    assert respects(order, outside_cycles(arcs) + outside_cycles(arcs + wishes))


@quick
@given(graphs)
def test_reduction_keeps_every_path_and_no_spare_arc(arcs):
    kept = set(arcs) - implied(COUNT, arcs)
    assert closure(kept) == closure(arcs)
    if outside_cycles(arcs) == arcs:
        assert all(arc not in closure(kept - {arc}) for arc in kept)


@quick
@given(graphs)
def test_cycles_are_real_and_none_is_missed(arcs):
    found = cycles(COUNT, arcs)
    for cycle in found:
        assert set(zip(cycle, cycle[1:] + cycle[:1], strict=True)) <= set(arcs)
    assert bool(found) == (outside_cycles(arcs) != arcs)


def test_a_long_chain_needs_no_recursion():
    arcs = [(n + 1, n) for n in range(4999)]
    assert linear_extension(5000, arcs) == list(reversed(range(5000)))
    assert len(cycles(5000, [*arcs, (0, 4999)])[0]) == 5000


def with_late_definition(sample):
    sample.replace("main.tex", "% more", LATE_DEFINITION)
    sample.replace("Sq/Basic.lean", "def square (n : Nat) : Nat := n * n", SQUARE_BY_ONE)
    sample.write({"span.yaml": sample.read("span.yaml") + "  - {paper: def:one, lean: Sq.one}\n"})


def test_a_paper_in_order(sample):
    status, out, _ = sample.run("order", "--lean-module", "Sq")
    assert status == 0
    assert "2  lem:mono     lem:mono\n" in out
    assert "No statement is out of order." in out


def test_a_late_definition_is_moved_and_fails(sample):
    with_late_definition(sample)
    status, out, _ = sample.run("order")
    assert status == 1
    assert [line.split()[2] for line in out.splitlines()[1:5]] == [
        *("def:one", "def:square", "lem:mono", "thm:grows")
    ]
    assert sample.found("out-of-order")[0]["message"] in out


def test_the_ledger_can_excuse_it(sample):
    with_late_definition(sample)
    sample.replace("span.yaml", "lean: Sq.square\n", "lean: Sq.square\n    allow: [out-of-order]\n")
    assert sample.run("order").status == 0


def test_proofs_that_cite_each_other_are_a_cycle(sample):
    sample.replace("main.tex", "Multiply.", r"By \ref{thm:grows}.")
    status, out, _ = sample.run("order")
    assert status == 0
    assert "lem:mono cites thm:grows, which cites lem:mono" in out
    assert "allowed:\n  lem:mono cites thm:grows\n" in out
