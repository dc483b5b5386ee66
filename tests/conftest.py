import pytest
from hypothesis import HealthCheck, settings

import nerpp
from nerpp.frontend.loading import front_end_of
from nerpp.model.storage import Model
from nerpp.stages import Training, find_aligner
from nerpp.training.banks import align_all, analyse
from tests.helpers import FARM

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.register_profile("long", settings.get_profile("seeded"), max_examples=20_000)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def parser():
    return nerpp.load()


@pytest.fixture(scope="session")
def front_end():
    return front_end_of(Model.open())


@pytest.fixture(scope="session")
def farm(front_end):
    """The small bank, aligned."""

    def fail(place, problem):
        pytest.fail(f"{place}: {problem}")

    analysed = analyse(list(nerpp.read_bank(FARM)), front_end, fail)
    return Training(align_all(analysed, find_aligner("ilp")(), fail))
