"""What happens to a share, and what does that do to its contracts?"""

from contracts.import_hook import keep_old_names

from . import old_names

keep_old_names(__name__, old_names.MODULES, old_names.NAMES)
