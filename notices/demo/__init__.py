"""A made-up exchange, filled through the real services with the time passed in. No result is stored by hand."""
