"""The names of the groups that users are put in."""

ANALYST, APPROVER, ADMINISTRATOR = DESK_ROLES = ("Analyst", "Approver", "Administrator")
MEMBER = "Member"
