"""Which fixed lists, notations and validators does everything else share?"""
