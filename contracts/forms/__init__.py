"""How does the desk type reference data in?"""
