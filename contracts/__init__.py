"""What is listed, and who holds it?"""

from . import old_names
from .import_hook import keep_old_names

keep_old_names(__name__, old_names.MODULES, old_names.NAMES)
