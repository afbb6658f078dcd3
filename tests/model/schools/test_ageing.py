import math

from one_cell import add, advance, last, still_sea
from pytest import approx


def test_a_school_ages_by_a_step_and_lives_for_the_lifespan_rounded_to_steps():
    sea = still_sea({"lifespan": 1.125})  # 4.5 steps, so 5
    school, ages = add(sea, age=0.25), []
    while school.alive:
        ages.append(school.age)
        sea.step()
    assert ages == [0.25, 0.5, 0.75, 1]


def test_the_last_step_is_lived_in_full_and_its_survivors_die_of_age():
    sea = still_sea({"additional_mortality": 2, "fecundity": 10, "sex_ratio": 0.5, "maturity_age": 1})
    add(sea, age=9.75)
    sea.step()
    survivors = 1e6 * math.exp(-0.5)
    assert last(sea, "losses", species="cod", loss="additional") == approx(1e6 - survivors)
    assert last(sea, "losses", species="cod", loss="old_age") == approx(survivors)
    assert last(sea, "arrivals", species="cod", arrival="spawning") == approx(survivors * 80 * 0.5 * 10 / 4)
    assert last(sea, "abundance", species="cod") == 0  # the new eggs are not counted yet


def test_results_see_the_new_age_when_they_apply_the_cutoff():
    sea = still_sea({"cutoff_age": 2})
    add(sea, age=1.5)
    advance(sea, 2)
    assert sea.results()["biomass"].sel(species="cod").values == approx([0, 80])
