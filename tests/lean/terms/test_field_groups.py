from unittest.mock import patch

import pytest

from span_lsp.lean.terms.binding import read_term
from span_lsp.lean.terms.patterns import Patterns


@pytest.mark.parametrize("rest", ["", " stray"])
def test_each_field_in_brackets_is_read_once(rest):
    text = "where" + "".join(f"\n  (x{n} : Nat){rest}" for n in range(40))
    with patch.object(Patterns, "group", autospec=True, side_effect=Patterns.group) as group:
        term = read_term.__wrapped__(text, 0, "structure")
    assert group.call_count == len(term.field_groups) == 40
