"""What is missing, stale or unlikely in an adjustment's inputs?"""
