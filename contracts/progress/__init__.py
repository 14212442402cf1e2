"""How far has long work come? It is shown on a terminal or on the desk's pages."""
