"""What may a login do, and how does it prove who it is?"""
