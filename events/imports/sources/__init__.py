"""Where do files come from by themselves, and when is one complete, clean or late?"""
