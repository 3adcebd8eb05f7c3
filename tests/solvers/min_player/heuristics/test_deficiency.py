"""How far a set of items is from being dead."""

import random

import numpy as np
from adversary_cases import instances

from solvers.min_player.heuristics.deficiency import Deficiency


def test_a_deficiency_is_what_keeps_a_set_from_dying():
    for instance, sets in instances(24):
        rng, deficiency = random.Random(0), Deficiency(instance)
        killable = np.flatnonzero(instance.killable).tolist()
        for _ in range(60):
            dead = sorted(rng.sample(killable, rng.randint(0, min(5, len(killable)))))
            first_dead = [
                start + next((index for index, item in enumerate(row) if item in dead), len(row))
                for start, row in zip(instance.wants.start, instance.wants.lists(), strict=False)
            ]
            short, scarce, _ = deficiency.measure(np.array(first_dead, np.int32))
            assert (short == 0) == (dead in sets) == (not scarce.any())
