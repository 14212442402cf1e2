"""The REST API. Its names are kept for good: add to them, and never change or remove one."""
