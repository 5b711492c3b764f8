"""The correspondence as one HTML page that needs no other file. `document.py` puts it together."""
