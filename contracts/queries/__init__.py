"""What stood on a given day?"""
