"""How does a notice become a page, a PDF and a file of series?"""
