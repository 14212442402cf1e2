"""How does the desk type in an event, a price or a file?"""
