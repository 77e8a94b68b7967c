"""The bundled programs: their catalogue, what `check` says of them, and the two games."""

import math
from fractions import Fraction

import pytest

import fx702p
from fx702p.media.bundled import bundled, catalogue
from tests.support import cli


def test_every_program_has_a_title_and_the_games_come_first():
    assert sorted(program.name for program in catalogue()) == list(bundled(".bas"))
    assert catalogue()[0][:3] == ("lander", "Lunar lander", "Games")


@pytest.mark.slow
@pytest.mark.parametrize("name", bundled(".bas"))
def test_check_raises_no_false_alarm(name):
    shown = "\n".join(cli("check", name).out + cli(name, stdin=".check\n").out)
    assert shown.count("of 1680 steps") == 2
    assert "nothing sets it" not in shown
    assert "unreachable" not in shown


@pytest.mark.slow
@pytest.mark.parametrize("name", ["lander", "guess"])
def test_a_game_matches_its_printout(name):
    assert cli("verify", name, "--exact").status == 0


def speed_at_the_ground(burns):
    """Fly by the laws of motion, in exact fractions, and fall freely once the fuel is gone."""
    height, speed, fuel = Fraction(150), Fraction(20), 40
    for wanted in [*burns, *[0] * 99]:
        burn = min(wanted, fuel)
        fuel, acceleration = fuel - burn, Fraction(8, 5) - burn
        if height <= speed + acceleration / 2:
            break
        height, speed = height - speed - acceleration / 2, speed + acceleration
    return math.sqrt(speed**2 + 2 * acceleration * height)


@pytest.mark.parametrize(
    ("burns", "verdict"),
    [([0] * 7, "CRASH"), ([9] * 5, "CRASH"), ([0, 0, 0, 0, 9, 9, 7, 1, 6], "LANDED")],
)
def test_the_lander_follows_the_laws_of_motion(burns, verdict):
    shown = fx702p.run("lander", answers=[-1, 10, *burns]).output
    assert shown[-1] == f"{verdict} AT {speed_at_the_ground(burns):4.1f} M/S"
    assert ("OUT OF FUEL" in shown) == (sum(burns) >= 40)


def test_seven_wrong_guesses_lose():
    assert fx702p.run("guess", answers=[1, *range(1, 8)]).output[-1] == "IT WAS 62"  # of 0.61803


def test_game_0_has_a_random_secret():
    runs = (fx702p.run("guess", answers=[0] * 8, seed=seed) for seed in range(5))
    secrets = {int(run.output[-1].removeprefix("IT WAS")) for run in runs}
    assert len(secrets) > 1
    assert secrets <= set(range(1, 101))
