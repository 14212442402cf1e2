"""Do the readers of files meet any input with a reading or a refusal?"""
