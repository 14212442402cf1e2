"""What is an adjustment calculated from?"""
