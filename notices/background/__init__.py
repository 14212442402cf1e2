"""How is work handed to the workers, and are they well?"""
