from random import Random

import pytest

from tests.fuzz.targets import TARGETS


@pytest.mark.slow
@pytest.mark.parametrize("name", TARGETS)
def test_seeded_cases(name):
    target, share = TARGETS[name]
    for seed in range(share):
        target(Random(seed))
