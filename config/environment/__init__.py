"""What may an operator set, and how is each value checked?"""
