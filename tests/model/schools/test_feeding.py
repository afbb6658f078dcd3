import pytest
from one_cell import add, advance, last, plankton, still_sea
from pytest import approx

# A million fish of 20 cm weigh 80 t, so their ration is 40 t a step. They reach prey from 1 cm to just under 10 cm.
EATER = {"ingestion_rate": 2, "max_growth_factor": 0}
SPRAT = {"sprat": {}}


def add_tonnes(sea, species, tonnes, length, **state):
    school = add(sea, species, length=length, **state)
    school.biomass = tonnes
    return school


def test_a_full_ration_is_taken_from_each_prey_in_proportion_to_its_accessible_biomass():
    """With one sub-step, 40 t come out of 0.5 × 100 + 0.5 × 20 + 0.1 × 1000 = 160 t."""
    sea = still_sea(
        EATER | {"eats": {"sprat": 0.5, "plankton": 0.1}},
        SPRAT,
        schools={"substeps": 1},
        resources={"plankton": plankton(1000, trophic_level=1.5)},
    )
    cod, large, small = add(sea), add_tonnes(sea, "sprat", 100, 8), add_tonnes(sea, "sprat", 20, 2)
    sea.step()
    assert (large.biomass, small.biomass) == approx((100 - 12.5, 20 - 2.5))
    assert last(sea, "losses", species="sprat", loss="predation") == approx(
        12.5e6 / large.weight + 2.5e6 / small.weight
    )
    assert last(sea, "eaten", predator="cod", prey="sprat") == approx(15)
    assert last(sea, "eaten", predator="cod", prey="plankton") == approx(25)
    assert cod.feeding_success == approx(1)
    assert cod.trophic_level == approx(1 + (15 * 3 + 25 * 1.5) / 40)
    assert large.trophic_level == 3  # it ate nothing


def test_success_is_the_mean_share_of_the_ration_as_the_prey_run_out():
    sea = still_sea(EATER, SPRAT, schools={"default_accessibility": 0.5})
    cod, sprat = add(sea), add_tonnes(sea, "sprat", 30, 5)
    sea.step()
    meals = [8, 8, 7, 3.5, 1.75]  # the ration of 8 t, or half of what is left
    assert sprat.biomass == approx(30 - sum(meals))
    assert cod.feeding_success == approx(sum(meals) / 40)


@pytest.mark.parametrize(("length", "is_prey"), [(0.999, False), (1, True), (9.999, True), (10, False)])
def test_the_size_window_includes_its_lower_end_only(length, is_prey):
    sea = still_sea(EATER, SPRAT)
    add(sea)
    sprat = add_tonnes(sea, "sprat", 100, length)
    sea.step()
    assert sprat.biomass == approx(60 if is_prey else 100)


def test_a_school_eats_its_own_species_but_not_itself_nor_in_other_cells():
    sea = still_sea(EATER | {"size_ratios": [[0.9, 20]]}, grid={"mask": [[1, 1]]})
    cannibal, loner = add(sea), add(sea, pos=(1, 0))
    victim = add_tonnes(sea, "cod", 100, 5)
    sea.step()
    assert (cannibal.biomass, victim.biomass, loner.biomass) == approx((80, 60, 80))
    assert (victim.feeding_success, loner.feeding_success) == (0, 0)


@pytest.mark.parametrize(
    ("by", "threshold", "is_reached"),
    [
        *[("length", 20, True), ("length", 20.1, False), ("age", 2, True), ("age", 2.1, False)],
        *[("weight", 80, True), ("weight", 81, False), ("trophic_level", 3, True), ("trophic_level", 3.1, False)],
    ],
)
def test_a_feeding_stage_begins_at_its_threshold(by, threshold, is_reached):
    stages = {"feeding_stages": [threshold], "feeding_stages_by": by, "size_ratios": [[5, 20], [2, 5]]}
    sea = still_sea(EATER | stages, SPRAT)
    add(sea)
    small, large = add_tonnes(sea, "sprat", 100, 2), add_tonnes(sea, "sprat", 100, 8)
    sea.step()
    assert (small.biomass, large.biomass) == approx((100, 60) if is_reached else (60, 100))


def test_ages_meet_thresholds_in_single_precision():
    stages = {"feeding_stages": [0.16666667], "feeding_stages_by": "age", "size_ratios": [[5, 20], [2, 5]]}
    sea = still_sea(EATER | stages, time={"steps_per_year": 24}, resources={"plankton": plankton(1e6)})
    younger, on_the_threshold = add(sea, age=3 / 24), add(sea, age=4 / 24)
    sea.step()
    assert (younger.feeding_success, on_the_threshold.feeding_success) == approx((0, 1))


@pytest.mark.parametrize(
    ("by", "cod_bound", "sprat_bound", "column"),
    [("age", 2, 1, 1), ("age", 2.1, 1, 0), ("length", 20, 8, 1), ("length", 21, 8, 0)],
)
def test_the_matrix_is_read_by_the_class_of_prey_and_predator(by, cod_bound, sprat_bound, column):
    values = [[0, 0, 0], [0.1, 0.2, 0], [0.3, 0.4, 0], [0.5, 0.6, 0], [0.9, 0.9, 0]]
    matrix = {
        "prey": ["cod", f"sprat < {sprat_bound}", "sprat", "plankton < 0.5", "plankton"],
        "predators": [f"cod < {cod_bound}", "cod", "sprat"],
        "values": values,
    }
    sea = still_sea(
        EATER,
        SPRAT,
        schools={"substeps": 1, "accessibility": [matrix], "accessibility_by": by},
        resources={"plankton": plankton(1)},
    )
    add(sea)
    young, old = add_tonnes(sea, "sprat", 1, 4, age=0.75), add_tonnes(sea, "sprat", 1, 8, age=1)
    sea.step()
    taken = [1 - young.biomass, 1 - old.biomass, last(sea, "lost_to_predators", prey="plankton")]
    assert taken == approx([row[column] for row in values[1:4]])


def test_the_last_matrix_that_holds_in_a_step_applies():
    def matrix(value, **when):
        return {"prey": ["cod", "plankton"], "predators": ["cod"], "values": [[0], [value]]} | when

    matrices = [matrix(0.1), matrix(0.2, steps=[1, 2]), matrix(0.7, steps=[2, 3], years=[1])]
    sea = still_sea(EATER, schools={"substeps": 1, "accessibility": matrices}, resources={"plankton": plankton(10)})
    add(sea)
    advance(sea, 8)
    assert sea.results()["eaten"].sel(predator="cod", prey="plankton").values == approx([1, 2, 2, 1, 1, 2, 7, 7])


def test_a_prey_passes_on_the_trophic_level_that_it_began_the_step_with():
    sea = still_sea(
        EATER | {"eats": {"plankton": 0}}, {"sprat": EATER}, resources={"plankton": plankton(1e6, length=[0.5, 1])}
    )
    cod, sprat = add(sea), add_tonnes(sea, "sprat", 1000, 5)
    sea.step()
    assert (cod.trophic_level, sprat.trophic_level) == approx((4, 2))
    sea.step()
    assert cod.trophic_level == approx(3)


def test_every_predator_of_a_large_crowd_finds_just_the_prey_in_its_window():
    sea = still_sea(EATER, SPRAT, schools={"substeps": 1, "default_accessibility": 1e-4})
    lengths = [0.5 + (37 * n % 300) / 10 for n in range(300)]
    prey = [add_tonnes(sea, "sprat", 1, length) for length in lengths]
    sizes = (40.05, 25.05, 33.05)  # none can eat another
    for size in sizes:
        add(sea, length=size)
    sea.step()
    hunters = [sum(size / 20 <= length < size / 2 for size in sizes) for length in lengths]
    assert [school.biomass for school in prey] == approx([(1 - 1e-4) ** count for count in hunters])


@pytest.mark.filterwarnings("ignore:An agent was put on land")
def test_a_school_on_land_neither_eats_nor_dies():
    cod = EATER | {"additional_mortality": 1, "fishing_rate": 1, "outside_mortality": 1}
    sea = still_sea(cod, grid={"mask": [[1, 0]]}, resources={"plankton": plankton(1000)})
    school = add(sea, pos=(1, 0))
    sea.step()
    assert (school.abundance, school.feeding_success, school.length) == (1e6, 0, 20)
