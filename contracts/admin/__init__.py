"""Which desk pages show reference data?"""

from . import audit_trail, companies, members, prices, series

__all__ = ["audit_trail", "companies", "members", "prices", "series"]
