"""What do the commands of all apps share?"""
