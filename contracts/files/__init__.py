"""What does a user's spreadsheet say?"""
