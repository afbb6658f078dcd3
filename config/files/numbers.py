"""Numbers as people write them."""

import math
import re
from collections.abc import Iterable

_POINT = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)
_COMMA = re.compile(r"[+-]?\d*,\d+([eE][+-]?\d+)?", re.ASCII)
_COMMA_OR_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
_POINT_OR_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}\.\d{3}")


def has_decimal_comma(text: str) -> bool:
    return _COMMA.fullmatch(text) is not None


def is_number(text: str) -> bool:
    text = text.replace("−", "-")
    return _POINT.fullmatch(text) is not None or has_decimal_comma(text)


def uses_decimal_commas(texts: Iterable[str]) -> bool:
    """Whether these numbers prove that their author's decimal mark is the comma."""
    proven = False
    for text in texts:
        if "." in text and _POINT.fullmatch(text) and not _POINT_OR_THOUSANDS.fullmatch(text):
            return False
        proven = proven or (has_decimal_comma(text) and not _COMMA_OR_THOUSANDS.fullmatch(text))
    return proven


def parse_number(text: str, decimal_commas: bool = False) -> float:
    """A finite number, or a ValueError whose arguments are a message and a remedy.

    1,234 could be two different numbers, so it is read only in a file known to use `decimal_commas`.
    """
    plain = text.replace("−", "-")
    if (_POINT_OR_THOUSANDS if decimal_commas else _COMMA_OR_THOUSANDS).fullmatch(plain):
        raise ValueError(
            f'"{text}" could have a decimal {"point" if decimal_commas else "comma"} or a thousands separator.',
            "Write the file's numbers with decimal points and no thousands separators.",
        )
    if not is_number(plain):
        found = f'"{text[:40]}" is not a number.' if text else "A value is missing."
        raise ValueError(found, "Write a plain number such as 1234.5, with no unit or thousands separator.")
    number = float(plain.replace(",", "."))
    if math.isinf(number):
        raise ValueError(f'"{text[:40]}" is too large a number.', "Correct its exponent.")
    return number
