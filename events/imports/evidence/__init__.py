"""What do a file's titles, notes and ignored columns say against its rows?"""
