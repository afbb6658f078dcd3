"""Settings that all schools share."""

from pathlib import Path
from typing import Any, Literal, Self

from pydantic import Field, model_validator

from halieus.config import limits
from halieus.config.files.tables import read_matrix
from halieus.config.section import Count, Fraction, NonNegative, Section
from halieus.config.series import Period


def split_label(label: str) -> tuple[str, float]:
    """ "cod < 2" is cod below 2 years or cm; a bare name has no limit."""
    name, _, bound = label.partition("<")
    try:
        return name.strip(), float(bound.replace(",", ".")) if bound.strip() else float("inf")
    except ValueError:
        raise ValueError(f'The label "{label}" should be a name, or a name and a bound as in "cod < 2"') from None


class Accessibility(Period):
    """How much of each prey each predator can reach (`file` may stand for the three lists)."""

    prey: tuple[str, ...]
    """Row labels: a name, or "name < bound". A school takes the first of its name whose bound it is below."""
    predators: tuple[str, ...]
    """Column labels, in the same form."""
    values: tuple[tuple[Fraction, ...], ...]
    """A row for each prey, with a value for each predator."""

    @model_validator(mode="before")
    @classmethod
    def _from_file(cls, given: Any) -> Any:
        if isinstance(given, dict) and "file" in given and "values" not in given:
            given = dict(given)
            given["prey"], given["predators"], given["values"] = read_matrix(Path(str(given.pop("file"))))
        return given

    @model_validator(mode="after")
    def _is_a_matrix(self) -> Self:
        for label in self.prey + self.predators:
            split_label(label)
        if len(self.values) != len(self.prey) or any(len(row) != len(self.predators) for row in self.values):
            raise ValueError(f"There should be {len(self.prey)} rows of {len(self.predators)} values")
        return self


class Schools(Section):
    """Settings that all schools share."""

    substeps: Count = Field(default=10, le=limits.MAX_SUBSTEPS)
    """Rounds into which a step's feeding and deaths are divided."""
    seeding_years: NonNegative | None = None
    """How long seeding lasts. Default: the longest lifespan."""
    accessibility: tuple[Accessibility, ...] = ()
    """Matrices that between them cover every step. The last that holds wins."""
    accessibility_by: Literal["age", "length"] = "age"
    """What the bounds in their labels measure: years or cm."""
    default_accessibility: Fraction = 0.8
    """The accessibility of every prey when there is no matrix."""
    osmose_placement: bool = False
    """Place schools as OSMOSE does: on land too, and by presence only if a map has a NaN or a value of 1 or more."""
