"""Numbers as Java prints them: 0.25, 12.0 and 1.5E7, with the fewest digits that give the same value back."""

import math

import numpy as np
from numpy.typing import NDArray

from halieus.model.compiled import inlined, kernel

Bytes = NDArray[np.uint8]

_MOST_DIGITS = 9  # that a 32-bit float needs
_WIDEST = len(",-0.00123456789")
_POWERS_OF_TEN = np.array([float(10**power) for power in range(56)])
_ZERO, _POINT, _MINUS, _EXPONENT, _NEWLINE = b"0.-E\n"
_NOUGHT, _NAN, _INFINITY = (tuple(word) for word in (b"0.0", b"NaN", b"Inf"))


def java_number(value: float | np.floating) -> str:
    """One number, in the precision of its type."""
    if value == 0:
        return "0.0"
    if not math.isfinite(value):
        return "NaN" if math.isnan(value) else "Infinity" if value > 0 else "-Infinity"
    if 1e-3 <= abs(float(value)) < 1e7:
        return repr(value) if type(value) is float else np.format_float_positional(value, trim="0")
    return np.format_float_scientific(value, trim="0", exp_digits=1).replace("+", "").upper()


def rows_in_64_bits(values: NDArray[np.float64], separator: str) -> list[str]:
    """Each row with a separator before every number, and one after the last."""
    return [separator.join(["", *map(java_number, row), ""]) for row in values.tolist()]


def rows_in_32_bits(values: NDArray[np.float64], separator: str) -> list[str]:
    """Each row with a separator before every number. Infinity is Inf."""
    text = np.empty(values.size * _WIDEST + len(values), np.uint8)
    end = _print_rows(np.ascontiguousarray(values), ord(separator), text)
    return text[:end].tobytes().decode("ascii").splitlines()


@kernel
def _print_rows(values: NDArray[np.float64], separator: int, text: Bytes) -> int:
    end = 0
    for row in range(values.shape[0]):
        for column in range(values.shape[1]):
            value = np.float64(np.float32(values[row, column]))
            end = _put(separator, text, end)
            if value < 0:
                end = _put(_MINUS, text, end)
            if value != 0 and math.isfinite(value):
                end = _print_number(abs(value), text, end)
            else:
                for letter in _NOUGHT if value == 0 else _NAN if math.isnan(value) else _INFINITY:
                    end = _put(letter, text, end)
        end = _put(_NEWLINE, text, end)
    return end


@inlined
def _put(letter: int, text: Bytes, end: int) -> int:
    text[end] = letter
    return end + 1


@inlined
def _fewest_digits(value: float) -> tuple[int, int, int]:
    """The digits as a whole number, and the powers of ten at which the first and the last of them stand."""
    leading = math.floor(math.log10(value))
    digits, last = 0.0, leading
    for last in range(leading, leading - _MOST_DIGITS, -1):
        scale = _POWERS_OF_TEN[abs(last)]
        digits = np.rint(value * scale if last < 0 else value / scale)
        if np.float32(digits / scale if last < 0 else digits * scale) == np.float32(value):
            break
    if digits == _POWERS_OF_TEN[leading - last + 1]:  # 9.99… was rounded up
        return 1, leading + 1, leading + 1
    return int(digits), leading, last


@inlined
def _print_number(value: float, text: Bytes, end: int) -> int:
    digits, leading, last = _fewest_digits(value)
    exponent = 0 if -3 <= leading < 7 else leading
    leading, last = leading - exponent, last - exponent
    # Written from the right, with at least one digit on each side of the point.
    highest, lowest = max(leading, 0), min(last, -1)
    end += highest - lowest + 2
    text[end + lowest - 1] = _POINT
    for power in range(lowest, highest + 1):
        digit = 0
        if power >= last:
            digits, digit = digits // 10, digits % 10
        text[end - 1 - (power - lowest) - (power >= 0)] = _ZERO + digit
    if exponent:
        end = _put(_EXPONENT, text, end)
        if exponent < 0:
            end = _put(_MINUS, text, end)
        if abs(exponent) >= 10:
            end = _put(_ZERO + abs(exponent) // 10, text, end)
        end = _put(_ZERO + abs(exponent) % 10, text, end)
    return end
