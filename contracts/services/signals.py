from django.dispatch import Signal

# Sent after a commit, with `company_ids` (None for all). Only a hint to look now: the sweep finds the same work.
inputs_changed = Signal()
# Sent with `task_id` inside the transaction that queues a file for a worker. It too is only a hint.
import_queued = Signal()

# Asks the higher apps what depends on companies' inputs. It is sent with `company_ids` and the audit `subjects`, and
# each receiver returns sentences for the desk.
dependants_wanted = Signal()
# Asks them, after the desk has entered something, which checks now fail. It is sent with `company_id` and `now`.
doubts_wanted = Signal()

# Sent inside the transaction that issues or revokes an instruction, with `instruction` and `now`.
instruction_changed = Signal()
