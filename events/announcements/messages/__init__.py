"""What does an MT564, an MT568, a seev.031 or a seev.039 message state?"""

from .files import read_message
from .joining import are_one_rights_issue, join_rights

__all__ = ["are_one_rights_issue", "join_rights", "read_message"]
