"""How far long work has come, and showing that on a terminal or to the desk's pages."""
