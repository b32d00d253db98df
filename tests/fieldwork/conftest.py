import pytest

from tests.fieldwork.trials import Trial


@pytest.fixture
def trial(inventory, lead):
    return Trial(inventory, lead)
