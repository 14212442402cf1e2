"""What do the two databases need for exact decimals, bulk writes, search, triggers and upgrades?"""
