"""Random edits and acceptances, against a model that keeps a whole copy for each span."""

import random

import pytest

DEFINITIONS, THEOREMS = 6, 4


class History:
    def __init__(self, sample, seed):
        self.sample, self.random, self.edits = sample, random.Random(seed), 0
        self.names = [f"d{n}" for n in range(DEFINITIONS)] + [f"t{n}" for n in range(THEOREMS)]
        self.linked = self.names[1:DEFINITIONS:3] + self.names[DEFINITIONS:]
        self.now = {name: self.version(name) for name in self.names}
        lemmas = (
            rf"\begin{{lemma}}\label{{of-{n}}}\lean{{{n}}}So.\end{{lemma}}" for n in self.linked
        )
        paper = rf"\documentclass{{article}}\begin{{document}}{''.join(lemmas)}\end{{document}}"
        sample.write({"main.tex": paper, "span.yaml": "rules: {kind-mismatch: off}"})
        self.save()
        sample.run("accept")
        self.accepted = {name: self.closure(name) for name in self.linked}

    def version(self, name):
        """A number that no other text has, and the definitions that it uses."""
        self.edits += 1
        earlier = self.names[: min(self.names.index(name), DEFINITIONS)]
        return self.edits, self.random.sample(earlier, min(len(earlier), self.random.randint(1, 2)))

    def save(self):
        sums = {name: " + ".join([str(n), *uses]) for name, (n, uses) in self.now.items()}
        lines = (
            f"def {name} : Nat := {text}" if name[0] == "d" else f"theorem {name} : 0 < {text} := p"
            for name, text in sums.items()
        )
        self.sample.write({"A.lean": "\n".join(lines)})

    def closure(self, name):
        below = (self.closure(used) for used in self.now[name][1])
        return {name: self.now[name]} | {key: text for each in below for key, text in each.items()}

    def stored(self, span):
        """The names that the accepted texts lead to."""
        names = [span]
        for name in names:
            names += self.accepted[span].get(name, (0, ()))[1]
        return set(names)

    def unseen(self):
        """For each span, what it rests on that is not the text it was last accepted with."""
        return {
            span: {name for name, text in self.closure(span).items() if held.get(name) != text}
            for span, held in self.accepted.items()
        }

    def reported(self):
        found = {span: set() for span in self.linked}
        for edit in (edit for cause in self.sample.analyse().causes for edit in cause.edits):
            for span in edit.spans:
                found[span.names[0]].add(edit.name)
        return found


@pytest.mark.parametrize("seed", [1, 2, 9, 10, 34, 55])
def test_a_changed_text_is_reported_until_it_is_accepted(empty, seed):
    history = History(empty, seed)
    pick = history.random.choice
    for _ in range(25):
        before = history.reported()
        pending = sorted(set().union(*before.values()))
        step = pick(["edit", "edit", "span", "change"] if pending else ["edit"])
        if step == "edit":
            name = pick(history.names)
            history.now[name] = history.version(name)
            history.save()
        elif step == "span":
            span = pick(history.linked)
            assert empty.run("accept", f"of-{span}").status == 0
            history.accepted[span] = history.closure(span)
        else:
            name = pick(pending)
            assert empty.run("accept", "--change", name).status == 0
            after = history.reported()
            for span, held in history.accepted.items():
                assert name not in after[span]
                if name in before[span]:
                    # What is new to the span comes with the change, unless it is reported in turn.
                    new = history.closure(name).keys() - after[span] - history.stored(span)
                    held |= {key: history.now[key] for key in (name, *new)}
        for span, names in history.reported().items():
            assert bool(names) == bool(history.unseen()[span])
