"""Which filters and tags do the templates have?"""
