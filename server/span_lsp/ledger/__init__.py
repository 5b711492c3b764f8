"""span.yaml, span.lock and .lea: read from text, and edited as text."""
