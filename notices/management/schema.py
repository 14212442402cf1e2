from contracts.management.schema import require_migrated

__all__ = ["require_migrated"]
