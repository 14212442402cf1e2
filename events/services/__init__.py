"""How are events entered, calculated and applied?"""
