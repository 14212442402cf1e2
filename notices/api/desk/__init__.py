"""What can the desk's own systems do through the API?"""
