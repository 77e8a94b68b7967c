"""The layout of the keyboard, as it is drawn on page 4 of the manual."""

from typing import NamedTuple

from fx702p.number.formats import EXPONENT_MARK


class Key(NamedTuple):
    face: str  # what is printed on the key, which is also its name
    first: str = ""  # the legend above the key, which F1 selects
    second: str = ""  # the legend below the key, which F2 selects


# Each row of keys, with its F1 legends above and its F2 legends below. A dot is no legend.
_PICTURE = f"""
·    ·    ARC  HYP  SIN  COS  TAN    ·    <    >    ≤    INS   ·
F1   F2   "    #    $    :    ;      MODE (    )    ↑    ⌫     AC
·    ·    FOR  TO   STEP NEXT PRT    ·    ·    ·    ·    ·     ·
LOG  LN   EXP  SQR  SGN  INT  FRAC   P7   P8   P9   ≥    DEL   ·
A    B    C    D    E    F    G      7    8    9    /    STAT  STOP
IF   THEN GOTO GSB  RET  INP  WAIT   ·    ·    ·    ·    ·     ·
ABS  RND( DEG( LEN( CSR  MID( KEY    P4   P5   P6   ≠    ASTAT ·
H    I    J    K    L    M    N      4    5    6    *    ANS   CONT
RPC  PRC  DMS  SET  VAC  STOP END    ·    ·    ·    ·    ·     ·
SDX  SDY  SDXN SDYN LRA  LRB  COR    P1   P2   P3   !    SAC   HOME
O    P    Q    R    S    T    U      1    2    3    -    ,     ←
SAVE LOAD PUT  GET  VER  DEFM PASS   ·    ·    ·    ·    ·     ·
EOX  EOY  ·    ·    ·    ·    ·      P0   RAN# π    ?    ·     ·
V    W    X    Y    Z    =    SPC    0    .    {EXPONENT_MARK}    +    EXE   →
RUN  LIST ·    ·    ·    ·    ·      ·    ·    ·    ·    ·     ·
"""
_LINES = [[cell.strip("·") for cell in line.split()] for line in _PICTURE.strip().split("\n")]

ROWS = [
    list(map(Key, faces, above, below))
    for above, faces, below in zip(_LINES[::3], _LINES[1::3], _LINES[2::3], strict=True)
]
KEYS = {key.face: key for row in ROWS for key in row}
# What a driver may press. INS and HOME are legends, but a terminal has keys for them.
NAMES = {*KEYS, "INS", "HOME"}
LETTER_COLUMNS = 7
RUB_OUT = "⌫"  # the key marked C, named apart from the letter

# In their order on the display (page 7). MODE is the emulator's own, while it awaits its digit.
ANNUNCIATORS = (
    *("F1", "F2", "ARC", "HYP", "MODE", "RUN", "WRT", "STOP"),
    *("DEG", "RAD", "GRA", "TRACE", "PRT"),
)


def character_of(face: str) -> str:
    """Return what a key types, which for all but the space key is what its face says."""
    return " " if face == "SPC" else face
