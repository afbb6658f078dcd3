"""Who eats whom: rations, size windows and the accessibility matrix."""

from collections.abc import Sequence

from halieus.config.files.numbers import has_decimal_comma
from halieus.config.files.tables import Rows, read_matrix
from halieus.config.osmose.reading import Member, Reading, Table, same_name
from halieus.config.osmose.timing import read_period
from halieus.config.osmose.versions import TYPED_SPECIES

AGE_OR_SIZE = {"age": "age", "size": "length"}
_MEASURES = AGE_OR_SIZE | {"weight": "weight", "tl": "trophic_level"}
_PREFIX = "predation.accessibility"

Matrix = tuple[Sequence[str], Sequence[str], Rows]


def read_predation(reading: Reading) -> None:
    for species in reading.predators:
        table, index = species.table, species.index
        table.require("condition_factor", f"species.length2weight.condition.factor.sp{index}")
        table.require("allometric_power", f"species.length2weight.allometric.power.sp{index}")
        table.require("ingestion_rate", f"predation.ingestion.rate.max.sp{index}")
        with table.attempt("size_ratios"):
            _read_size_windows(reading, species)
    _read_accessibility(reading)


def _read_size_windows(reading: Reading, species: Member) -> None:
    keys, table, index = reading.keys, species.table, species.index
    stage_key = f"predation.predprey.stage.threshold.sp{index}"
    thresholds = keys.numbers(stage_key) if keys.has(stage_key) else []
    measure_key = keys.first_set(f"predation.predprey.stage.structure.sp{index}", "predation.predprey.stage.structure")
    if thresholds or keys.has(measure_key):
        table.require("feeding_stages_by", measure_key, lambda key: keys.choice(key, _MEASURES))
    ratio_keys = [f"predation.predprey.sizeratio.{end}.sp{index}" for end in ("max", "min")]
    stages = len(thresholds) + 1
    ends = [keys.numbers(key) for key in ratio_keys]
    for key, ratios in zip(ratio_keys, ends, strict=True):
        message = f"There are {len(ratios)} ratios for {stages} feeding stages."
        remedy = f"Give one more ratio than {stage_key} has thresholds."
        if len(ratios) < stages or (len(ratios) > stages and has_decimal_comma(keys.text(key))):
            raise keys.error(key, message, f"{remedy} Write decimals with a point, since a comma separates values.")
        if len(ratios) > stages:
            keys.warn(key, f"{message} The rest are not used.", remedy, "extra size ratios")
    table.put("feeding_stages", thresholds, stage_key)
    table.put("size_ratios", [sorted(pair) for pair in zip(*ends, strict=False)][:stages], ratio_keys[0])


def _read_accessibility(reading: Reading) -> None:
    keys, schools = reading.keys, reading.root.table("schools")
    has_stages = False
    if reading.version >= TYPED_SPECIES or keys.has(f"{_PREFIX}.file"):
        for key, suffix in matrix_keys(reading, _PREFIX, "acc"):
            matrix = schools.append("accessibility", key)
            if suffix:
                read_period(reading, matrix, _PREFIX, suffix)
            with schools.attempt("accessibility"):
                has_stages |= _read_matrix(reading, matrix, key)
    else:
        schools.put("default_accessibility", 0.8, f"{_PREFIX}.file")
    if has_stages or keys.has(f"{_PREFIX}.stage.structure"):
        schools.require("accessibility_by", f"{_PREFIX}.stage.structure", lambda key: keys.choice(key, AGE_OR_SIZE))


def matrix_keys(reading: Reading, prefix: str, suffix: str) -> list[tuple[str, str]]:
    """The key of each file of a matrix, and the suffix of its period's keys if it does not hold all the time."""
    indices = [] if reading.keys.has(f"{prefix}.file") else reading.keys.indices(f"{prefix}.file.{suffix}")
    return [(f"{prefix}.file.{suffix}{index}", f"{suffix}{index}") for index in indices] or [(f"{prefix}.file", "")]


def _read_matrix(reading: Reading, table: Table, key: str) -> bool:
    """Returns whether any label has a bound."""
    prey, predators, values = (_by_position if reading.version < TYPED_SPECIES else _by_label)(reading, key)
    table.put("prey", prey, key)
    table.put("predators", predators, key)
    table.put("values", values, key)
    return any("<" in label for label in (*prey, *predators))


def _by_label(reading: Reading, key: str) -> Matrix:
    prey, predators, values = reading.keys.load(key, read_matrix)
    return respelt(prey, reading.predators + reading.resources), respelt(predators, reading.predators), values


def respelt(labels: Sequence[str], members: Sequence[Member]) -> list[str]:
    """The labels, with the member's own name wherever only letter case, _ or - keeps them from it."""
    parts = [label.partition("<") for label in labels]
    written = {name.strip() for name, _, _ in parts}
    unmatched = [member.name for member in members if member.name not in written]
    spelling = {
        name: own for name in written - {member.name for member in members} for own in unmatched if same_name(name, own)
    }
    return [f"{spelling.get(name.strip(), name.strip())} {sign} {bound.strip()}".strip() for name, sign, bound in parts]


def _by_position(reading: Reading, key: str) -> Matrix:
    """Before 4.3 the labels are free text: rows and columns follow the order of the species and their stages."""
    keys = reading.keys
    predators = []
    for species in reading.focal:
        stage_key = f"{_PREFIX}.stage.threshold.sp{species.index}"
        thresholds = keys.numbers(stage_key) if keys.has(stage_key) else []
        predators += [*(f"{species.name} < {threshold!r}" for threshold in thresholds), species.name]
    prey = predators + [resource.name for resource in reading.resources]
    _, columns, values = keys.load(key, read_matrix)
    message = (
        f"The matrix has {len(values)} rows and {len(columns)} columns of values, and the stages of the species "
        f"and the resources make {len(prey)} and {len(predators)}."
    )
    remedy = f"Give a row and a column for each stage set by {_PREFIX}.stage.threshold.sp#, then a row per resource."
    if len(values) < len(prey) or len(columns) < len(predators):
        raise keys.error(key, message, remedy)
    if len(values) > len(prey) or len(columns) > len(predators):
        keys.warn(key, f"{message} The rest are not used.", remedy, "matrix size")
    return prey, predators, tuple(row[: len(predators)] for row in values[: len(prey)])
