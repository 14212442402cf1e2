"""Which pages do members see?"""
