"""What can be done with events from the command line?"""
