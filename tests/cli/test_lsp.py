import pytest


@pytest.mark.parametrize(
    ("command", "caches"), [("lsp", True), ("lsp --no-cache", False), ("--no-cache lsp", False)]
)
def test_no_cache_counts_on_either_side_of_the_command(empty, monkeypatch, command, caches):
    served = []
    monkeypatch.setattr("span_lsp.lsp.main.serve", lambda options: served.append(options) or 0)
    empty.run(*command.split())
    assert [options.cache for options in served] == [caches]
