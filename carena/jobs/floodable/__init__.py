"""The floodable length."""
