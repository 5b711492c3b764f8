"""The edits to the ledger, the sources and the lock that link and accept."""
