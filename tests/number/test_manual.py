"""Displays of the real machine, as Casio's manual prints them on pages 8 to 24."""

import pytest

import fx702p

SHOWN = """
PRT 1.23456789123*100 | 123.4567891
PRT 1234567890*10 | 1.23456789E 10
PRT 1.234/10000 | 1.234E-04
PRT 23+4.5-53 |-25.5
PRT 12369*7532*74103 | 6.903680613E 12
PRT 1.23/90/45.6 | 2.997076023E-04
PRT 12+2.4E5/42.6-78*36.9 | 2767.602817
PRT 56*(-12)/(-2.5 | 268.8
PRT DEG(14,25,36) | 14.42666667
PRT SIN 12.3456 | 0.2138079201
PRT 2*SIN 45*COS DEG(65,6) | 0.5954345575
PRT ASN 0.5 | 30
PRT 2.5*(ASN 0.8-ACS 0.9) | 68.22042398
MODE 5:PRT COS (π/3) | 0.5
MODE 5:PRT ACS (SQR 2/2) | 0.7853981634
MODE 6:PRT TAN -35 |-0.6128007881
PRT LOG 1.23 | 0.08990511144
PRT LN 90 | 4.49980967
PRT LOG 456/LN 456 | 0.4342944819
PRT EXP 4.5 | 90.0171313
PRT 10↑1.23 | 16.98243652
PRT 5.6↑2.3 | 52.58143837
PRT 123↑(1/7) | 1.988647795
PRT (78-23)↑-12 | 1.305111829E-21
PRT 2↑2+3↑3+4↑4 | 287
PRT LOG SIN 40+LOG COS 35 |-0.2785679838
PRT HSN 3.6 | 18.28545536
PRT HCS 1.5-HSN 1.5 | 0.2231301602
PRT AHS 30 | 4.094622224
PRT AHT 0.88/4 | 0.3439419141
PRT SQR 2+SQR 5 | 3.65028154
PRT 8! | 40320
PRT RND(12.3*4.56,-2) | 56.1
PRT ABS (-78.9/5.6) | 14.08928571
PRT INT (7800/96) | 81
PRT FRAC (7800/96) | 0.25
SET 0:PRT 11/3 | 3.666666666
SET E4:PRT 100/6 | 1.667E 01
SET F2:PRT 123/7 | 17.57
RPC 14,20.7:PRT X:DMS Y | 24.98979792 | 55°55'42.20"
MODE 5:RPC 7.5,-10:PRT X,Y | 12.5 |-0.927295218
PRC 25,56:PRT X,Y | 13.97982259 | 20.72593931
MODE 5:PRC 4.5,2/3*π:PRT X,Y |-2.25 | 3.897114317
"""
SCORES = "55 54 51 55 53 53 54 52"
GRADES = "110;10 130;31 150;24 170;2 190;3"
LINEAR = "10,1003 15,1005 20,1010 25,1008 30,1014"
LOGARITHMIC = "LN29,1.6 LN50,23.5 LN74,38 LN103,46.4 LN118,48.9"
EXPONENTIAL = "6.9,LN21.4 12.9,LN15.7 19.8,LN12.1 26.7,LN8.5 35.1,LN5.2"
POWER = "LN28,LN2410 LN30,LN3033 LN33,LN3895 LN35,LN4491 LN38,LN5717"


def shown(data, expressions):
    listing = "".join(f"{n} STAT {datum}\n" for n, datum in enumerate(data.split(), 1))
    return [line.strip() for line in fx702p.run(text=f"{listing}99 PRT {expressions}").output]


@pytest.mark.parametrize("row", SHOWN.strip().split("\n"))
def test_calculations(row):
    typed, *expected = row.split(" |")
    assert fx702p.run(text="10 " + typed).output == expected


@pytest.mark.parametrize(
    ("data", "expressions", "expected"),
    [
        (SCORES, "SDXN,SDX,MX,CNT,SX,SX2", "1.316956719 1.407885953 53.375 8 427 22805"),
        (GRADES, "CNT,SX,SX2,SDXN,SDX", "70 9640 1351000 18.2968716 18.42898069"),
        (LINEAR, "LRA,LRB,COR,EOY 18,EOX 1000", "998 0.5 0.9190182776 1007 4"),
        (LOGARITHMIC, "LRA,LRB,COR", "-111.1283976 34.02014749 0.9940139464"),
        (EXPONENTIAL, "EXP LRA", "30.49758742"),
    ],
)
def test_statistics(data, expressions, expected):
    assert shown(data, expressions) == expected.split()


@pytest.mark.parametrize(
    ("data", "expression", "manual"),
    [
        ("", "HTN 2.5", 0.9866142981),
        (EXPONENTIAL, "LRB", -0.04920370831),
        (EXPONENTIAL, "COR", -0.9972473519),
        (POWER, "EXP LRA", 0.2388010829),
        (POWER, "LRB", 2.771866148),
        (POWER, "COR", 0.9989062562),
    ],
)
def test_known_differences(data, expression, manual):
    (value,) = shown(data, expression)
    assert float(value) == pytest.approx(manual, rel=5e-8)
