"""How do templates write figures?"""
