"""Numbers as the display shows them."""

from decimal import ROUND_DOWN, ROUND_HALF_UP, Decimal
from functools import cache
from typing import NamedTuple

from fx702p.number.arithmetic import MAX_EXPONENT, ONE, WIDE, ZERO, context

SHOWN_DIGITS = 10
EXPONENT_MARK = "ᴇ"  # a character of its own on the machine; transcripts spell it E

_SMALLEST_PLAIN_EXPONENT = -3
_DMS_LIMIT = 100_000  # degrees, from which DMS shows a plain number
_HUNDREDTHS_PER_MINUTE = 60 * 100  # of a second of arc
_HUNDREDTHS_PER_DEGREE = 60 * _HUNDREDTHS_PER_MINUTE
_rounder = cache(context)


class Format(NamedTuple):
    """What SET has chosen."""

    rounding: str = ROUND_HALF_UP
    decimals: int | None = None  # SET F
    significant: int | None = None  # SET E


def show(value: Decimal, setting: Format) -> str:
    """Return a number as the display shows it, with a space or a minus in its sign column."""
    digits = _unsigned(value.copy_abs() or ZERO, setting)
    return ("-" if _needs_minus(value, digits) else " ") + digits


def _needs_minus(value: Decimal, digits: str) -> bool:
    """Tell whether a number is negative, and has not been rounded to zero in these digits."""
    return value < 0 and bool(digits.strip("0."))


def as_shown(value: Decimal) -> Decimal:
    """Round a number to the ten digits of a normal display."""
    return _significant(value, SHOWN_DIGITS, ROUND_HALF_UP)


def _unsigned(size: Decimal, setting: Format) -> str:
    if setting.significant:
        return _scientific(size, setting.significant, setting.rounding)
    rounded = _significant(size, SHOWN_DIGITS, setting.rounding)
    exponent = rounded.adjusted()
    if exponent < SHOWN_DIGITS:
        if setting.decimals is not None:
            decimals = min(setting.decimals, SHOWN_DIGITS - 1 - exponent)
            return _fixed(size, decimals, setting.rounding)
        if exponent >= _SMALLEST_PLAIN_EXPONENT:
            return f"{WIDE.normalize(rounded):f}"
    return _scientific(rounded, len(WIDE.normalize(rounded).as_tuple().digits), setting.rounding)


def _significant(size: Decimal, digits: int, rounding: str) -> Decimal:
    rounded = _rounder(digits, rounding).plus(size)
    if rounded.adjusted() > MAX_EXPONENT:  # the display has no third exponent digit
        return _rounder(digits, ROUND_DOWN).plus(size)
    return rounded


def _fixed(size: Decimal, decimals: int, rounding: str) -> str:
    return f"{size.quantize(WIDE.scaleb(ONE, -decimals), rounding, WIDE):f}"


def _scientific(size: Decimal, digits: int, rounding: str) -> str:
    rounded = _significant(size, digits, rounding)
    exponent = rounded.adjusted()
    mantissa = _fixed(WIDE.scaleb(rounded, -exponent), digits - 1, rounding)
    return f"{mantissa}{EXPONENT_MARK}{exponent: 03d}"


def show_masked(value: Decimal, mask: str) -> str:
    """Show a number in a PRT mask such as ##.### or #.##↑, or the mask if it does not fit."""
    whole, point, decimals = mask.rstrip("↑").partition(".")
    size = value.copy_abs() or ZERO
    if mask.endswith("↑"):
        text = _scientific(size, len(decimals) + 1, ROUND_HALF_UP)
    elif size.adjusted() < SHOWN_DIGITS:
        text = _fixed(size, len(decimals), ROUND_HALF_UP)
    else:
        return mask
    digits, mark, exponent = text.partition(EXPONENT_MARK)
    before, _, after = digits.partition(".")
    if not whole:
        before = before.removeprefix("0")
    if _needs_minus(value, digits):
        before = "-" + before
    if len(before) > len(whole):
        return mask
    return before.rjust(len(whole)) + point + after + mark + exponent


def show_sexagesimal(value: Decimal, setting: Format) -> str:
    """Show an angle in degrees, minutes and seconds, as DMS does (manual, page 59)."""
    exact = WIDE.multiply(value.copy_abs(), _HUNDREDTHS_PER_DEGREE)
    total = int(exact.to_integral_value(ROUND_HALF_UP, WIDE))
    if total >= _DMS_LIMIT * _HUNDREDTHS_PER_DEGREE:
        return show(value, setting)
    minutes, hundredths = divmod(total, _HUNDREDTHS_PER_MINUTE)
    sign = "-" if value < 0 and total else " "
    return f"{sign}{minutes // 60}°{minutes % 60}'{hundredths // 100}.{hundredths % 100:02d}\""
