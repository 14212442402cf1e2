"""How does a notice get from draft to publication?"""
