"""The walk through the unlinked objects on a terminal."""
