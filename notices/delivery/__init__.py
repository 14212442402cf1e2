"""Who is told by mail, and how does the mail get there?"""
