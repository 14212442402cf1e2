"""How is reference data changed, and put on record?"""
