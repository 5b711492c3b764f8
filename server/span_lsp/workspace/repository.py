"""The repository that a project is in."""

import os

from span_lsp.workspace.disk import is_within


def checkout_of(root: str) -> str:
    """The folder that a code host counts paths from."""
    folder = root
    while not os.path.exists(os.path.join(folder, ".git")):
        if folder == os.path.dirname(folder):
            # Without git on the runner, GitHub's checkout is a plain folder.
            top = os.path.abspath(os.environ.get("GITHUB_WORKSPACE") or root)
            return top if is_within(root, top) else root
        folder = os.path.dirname(folder)
    return folder
