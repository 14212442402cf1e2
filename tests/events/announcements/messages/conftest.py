import pytest

from .writing import MT, XML


@pytest.fixture(params=[MT(), XML()], ids=["MT564", "seev.031"])
def write(request):
    return request.param
