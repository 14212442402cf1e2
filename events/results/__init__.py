"""How do notices and screens show an adjustment's figures?"""
