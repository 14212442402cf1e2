"""Who is told by mail or webhook, and how does the news get there?"""
