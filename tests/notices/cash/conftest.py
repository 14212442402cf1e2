import pytest

from tests.notices.api.conftest import analyst, approver, caller, member  # noqa: F401
from tests.notices.portal.conftest import firms, visit  # noqa: F401
from tests.scenarios.conftest import verified  # noqa: F401
from tests.support.ledger import Ledger


@pytest.fixture
def ledger(verlune, firms):  # noqa: F811
    return Ledger(verlune, firms)
