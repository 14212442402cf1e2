from django.dispatch import Signal

# Sent after a commit, with `company_ids` (None for all). Only a hint to look now: the sweep finds the same work.
inputs_changed = Signal()
