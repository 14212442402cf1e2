from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

from django.db import connection

from contracts.errors import Refusal


def at_once(*actions):
    """Start the actions together, each on its own connection. Gives each one's result or refusal."""
    start = Barrier(len(actions))

    def run(action):
        try:
            connection.ensure_connection()
            start.wait(30)
            return action()
        except Refusal as refusal:
            return refusal
        finally:
            connection.close()

    with ThreadPoolExecutor(len(actions)) as pool:
        return list(pool.map(run, actions))
