"""Finding one's way through the types of `Config`."""

from types import NoneType, UnionType
from typing import Annotated, Any, Union, get_args, get_origin

from halieus.config.draft import Location
from halieus.config.sea import Config
from halieus.config.section import Section


def bare(kind: Any) -> Any:
    """A type without its constraints and without `| None`."""
    if get_origin(kind) is Annotated:
        return bare(get_args(kind)[0])
    if get_origin(kind) in (Union, UnionType):
        options = [option for option in get_args(kind) if option is not NoneType]
        return bare(options[0]) if len(options) == 1 else kind
    return kind


def is_section(kind: Any) -> bool:
    return isinstance(kind, type) and issubclass(kind, Section)


def inner(kind: Any, part: str | int) -> Any:
    """The type of `part` within a table, a table of names or a list; None if there is no such part."""
    if is_section(kind):
        field = kind.model_fields.get(part)
        return bare(field.annotation) if field else None
    if get_origin(kind) is dict:
        return bare(get_args(kind)[1])
    return bare(get_args(kind)[0]) if get_origin(kind) is tuple and isinstance(part, int) else None


def type_at(location: Location) -> Any:
    kind: Any = Config
    for part in location:
        kind = inner(kind, part)
    return kind
