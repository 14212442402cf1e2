"""Reading the files that desks save, and writing those that members load. `table.read_table` is the one reader."""
