"""The import graph of the project's modules."""

from collections.abc import Iterator, Sequence
from os.path import commonprefix

from span_lsp.lean.module import Module


class Imports:
    """Each module is numbered after those it imports, and a set of modules is a bit mask."""

    def __init__(self, modules: Sequence[Module]) -> None:
        self.shape = _shape(modules)  # all that the rest is worked out from
        self.order: list[int] = []  # by number, the module's place in `modules`
        self.closures: list[int] = []  # by number, the module and all that it imports
        self.direct = imported = _imported(modules)  # by place, the places that it imports
        numbers: dict[int, int] = {}
        entered = set()
        for root in range(len(modules)):
            stack = [root]
            while stack:
                place = stack[-1]
                if place not in entered:
                    entered.add(place)
                    stack += [other for other in imported[place] if other not in entered]
                    continue
                stack.pop()
                if place not in numbers:
                    closure = 1 << len(self.order)
                    for other in imported[place]:
                        if other in numbers:  # else the import closes a cycle, which Lean refuses
                            closure |= self.closures[numbers[other]]
                    numbers[place] = len(self.order)
                    self.order.append(place)
                    self.closures.append(closure)

    def fits(self, modules: Sequence[Module]) -> bool:
        return self.shape == _shape(modules)


def numbers_in(mask: int) -> Iterator[int]:
    digits = f"{mask:b}"
    position = len(digits)
    while (position := digits.rfind("1", 0, position)) >= 0:
        yield len(digits) - 1 - position


def _shape(modules: Sequence[Module]) -> list[tuple[str, str, tuple[str, ...]]]:
    return [(module.path, module.name, module.summary.imports) for module in modules]


def _imported(modules: Sequence[Module]) -> list[list[int]]:
    places: dict[str, list[int]] = {}
    for place, module in enumerate(modules):
        places.setdefault(module.name, []).append(place)

    def nearest(importer: Module, found: list[int]) -> int:
        """Two packages in one project may each have a module of one name."""
        if len(found) == 1:
            return found[0]
        parts = importer.path.split("/")
        return max(found, key=lambda at: len(commonprefix([modules[at].path.split("/"), parts])))  # noqa: RUF071

    return [
        [nearest(module, places[name]) for name in module.summary.imports if name in places]
        for module in modules
    ]
