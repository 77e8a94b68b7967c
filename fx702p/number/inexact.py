"""The functions that Casio promises only to ±1 in the tenth digit, by their keywords."""

from collections.abc import Callable, Mapping
from typing import Any

from fx702p.number import functions, hyperbolic, trigonometry

Functions = Mapping[str, Callable[..., Any]]

# These take the angle unit before their operands.
ANGULAR: Functions = {
    "SIN": trigonometry.sin,
    "COS": trigonometry.cos,
    "TAN": trigonometry.tan,
    "ASN": trigonometry.asn,
    "ACS": trigonometry.acs,
    "ATN": trigonometry.atn,
    "RPC": trigonometry.to_polar,
}
INEXACT: Functions = {
    **ANGULAR,
    "↑": functions.power,
    "!": functions.factorial,
    "SQR": functions.square_root,
    "EXP": functions.exp,
    "LN": functions.ln,
    "LOG": functions.log,
    "HSN": hyperbolic.hsn,
    "HCS": hyperbolic.hcs,
    "HTN": hyperbolic.htn,
    "AHS": hyperbolic.ahs,
    "AHC": hyperbolic.ahc,
    "AHT": hyperbolic.aht,
}
