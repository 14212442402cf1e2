"""What does an event do to a series? In plain Python: `request_format.read_request`, then `engine.calculate`."""
