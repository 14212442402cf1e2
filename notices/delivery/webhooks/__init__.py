"""How do members' and connected systems hear of news without asking?"""
