"""The arithmetic of an adjustment, in plain Python: `request.read_request`, then `engine.calculate`."""
