"""How does a login at the operator's OpenID Connect provider become one here?

`client` and `flow` need the extra, so nothing imports them while single sign-on is off.
"""
