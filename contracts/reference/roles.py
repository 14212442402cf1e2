"""The names of the groups that users are put in."""

ANALYST, APPROVER, ADMINISTRATOR = "Analyst", "Approver", "Administrator"
# A trading or clearing system, which fetches instructions and acknowledges them.
SYSTEM = "Connected system"
DESK_ROLES = (ANALYST, APPROVER, ADMINISTRATOR, SYSTEM)
MEMBER = "Member"
