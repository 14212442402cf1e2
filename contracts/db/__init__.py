"""What do the two databases need for exact decimals, bulk writes, search and triggers?"""
