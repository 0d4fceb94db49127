"""The damages that a deterministic standard asks for, generated from the rooms."""
