"""What are members told?"""

from contracts.import_hook import keep_old_names

from . import old_names

keep_old_names(__name__, old_names.MODULES, old_names.NAMES)
