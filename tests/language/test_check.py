import pytest

from tests.support import ESPINA, cli, write


def check(listing):
    return cli("check", write("a.bas", listing))


def test_every_problem_at_once():
    listing = f"""\
10 G0TO 20
20 IF A=1 THEN 25
30 NEXT I:GSB #2
40 A=1;GOTO 60
50 PRT "{"X" * 60}"
60 B=5%2
60 A(2,3)=1
"""
    status, out, _ = check(listing)
    assert status == 1
    assert [line for line in out if line.startswith("a.bas")] == [
        "a.bas:1: error: P0-10: syntax error: TO cannot stand here",
        "a.bas:2: error: P0-20: jump to line 25, which is not there",
        "a.bas:3: error: P0-30: NEXT I without FOR I",
        "a.bas:3: error: P0-30: jump to area #2, which is not there",
        "a.bas:4: warning: P0-40: read the ; after an assignment as :",
        "a.bas:5: warning: P0-50: unreachable: no path leads to this line",
        "a.bas:5: warning: P0-50: too long to type: 67 characters, and 62 fit",
        "a.bas:6: error: P0-60: the FX-702P has no character %",
        "a.bas:7: warning: P0-60: repeated line number; this replaces a.bas:6",
    ]
    assert out[1:4] == ["  10 G0 TO 20", "        ^", "  did you mean 10 GOTO 20 (O for 0)?"]
    assert out[-2:] == ["P0: 114 steps", "114 of 1680 steps; needs DEFM 3"]


@pytest.mark.parametrize(
    ("line", "meant"),
    [
        ("10 A=1O", "10 A=10"),
        ("10 1F A=1;END", "10 IF A=1;END"),
        ("10 A=5IN X", "10 A=SIN X"),
        ("10 GS8 10", "10 GSB 10"),
        ("10 IF A=1:END", "10 IF A=1;END"),
        ("10 PRT A;GOTO 10", "10 PRT A:GOTO 10"),
        ("1O PRT A", "10 PRT A"),
        ("10 GB 10", "10 GSB 10"),
        ("10 PRY A", "10 PRT A"),
        ("2@ PRT A", "20 PRT A"),
        ("4Q@ NEXT |", "40 NEXT I"),
        ("AQ Y=XT2", "40 Y=X↑2"),
        ("10 A=BX*CC+1)", "10 A=B*(C+1)"),
        ("10 Y=\n5 END", "10 Y=0"),
        ("1 10 PRT A", "110 PRT A"),
    ],
)
def test_look_alikes(line, meant):
    assert any("did you mean" in shown and meant in shown for shown in check(line).out)


def test_a_character_that_the_machine_lacks_is_pointed_at():
    assert check("1@ GOTO 20\n2@ A=¥\n30 B=5@").out[:-2] == [
        *("a.bas:1: error: the line number 1@ is damaged", "  1@ GOTO 20", "   ^"),
        "  did you mean 10 GOTO 20 (0 for @)?",
        *("a.bas:2: error: the line number 2@ is damaged", "  2@ A=¥", "   ^"),
        "  did you mean 20 A=Y (0 for @, Y for ¥)?",
        *("a.bas:3: error: P0-30: the FX-702P has no character @", "  30 B=5@", "        ^"),
        "  did you mean 30 B=50 (0 for @)?",
    ]


@pytest.mark.parametrize("row", ["IO PRT A", "AQ Y=1", "4Q@ tNP A"])
def test_a_first_line_with_a_damaged_number_is_no_title(row):
    assert check(f"{row}\n50 END").out[0].endswith("is damaged")


@pytest.mark.parametrize(
    ("listing", "unreachable"),
    [
        ("10 GOTO 30\n20 PRT 1\n30 END\n40 GOTO 20", [20, 40]),
        ("10 IF A=1;END\n20 GSB 40\n30 END\n40 RET\n50 END", [50]),
        ("10 GOTO A\n20 END\n30 END", []),
        ('10 LOAD "A"\n20 GOTO 100\n30 END', []),
    ],
)
def test_unreachable_lines_are_warnings(listing, unreachable):
    status, out, _ = check(listing)
    assert status == 0
    assert [int(line.split("-")[1][:2]) for line in out if "unreachable" in line] == unreachable


@pytest.mark.parametrize(
    ("listing", "status"),
    [
        ("10 NEXT I\n20 FOR I=1 TO 2", 1),
        ("10 GOTO 30\n20 NEXT I:END\n30 FOR I=1 TO 2:GOTO 20", 0),
        ("10 GSB 30:NEXT I:END\n30 FOR I=1 TO 2:RET", 0),
        ("10 FOR I=1 TO 2:GOTO #1\nLIST #1\n10 NEXT I", 0),
        ("10 A(1,10)=1", 1),
        ("DEFM 1\n10 B0=1", 1),
    ],
)
def test_loops_and_variables(listing, status):
    assert check(listing).status == status


def test_the_search_for_suggestions_is_bounded_for_a_file():
    out = check("".join(f"{n} ((==));;**{n}\n" for n in range(1, 40)) + "50 PRY A").out
    assert "further suggestions are left out" in out[0]
    assert not any("50 PRT A" in line for line in out)


def test_too_many_steps():
    lines = "".join(f'{n} PRT "{"X" * 44}"\n' for n in range(1, 35))
    assert check(lines).out[0] == "a.bas:34: error: too many steps: 1700, and DEFM 0 leaves 1680"
    assert check("1 T9=1\n" + lines[lines.index("2 ") :][:110]).status == 1


def test_steps_as_the_manual_counts_them():
    assert check('1 INP A\n10 B=SIN A\n100 PRT "B=";B').out[0] == "P0: 22 steps"


def test_espina():
    status, out, _ = cli("check", *ESPINA)
    assert status == 0
    assert out[-1].startswith("970 of 1680 steps; needs DEFM 4")


def unset(listing):
    return [
        line.split(": ", 2)[2].removesuffix(" is read, but nothing sets it")
        for line in check(listing).out
        if "nothing sets it" in line
    ]


@pytest.mark.parametrize(
    ("listing", "found"),
    [
        ("10 A=1\n20 PRT A+B\n30 PRT B", ["P0-20: B"]),
        ("10 VAC:IF X=0;PRT MID(1)", ["P0-10: $", "P0-10: X"]),
        ("10 INP N$:PRT N", ["P0-10: N"]),
        ("10 A(I)=1:PRT A(5);B3", ["P0-10: I"]),
        ("10 A(1,2)=1:PRT B2;A(12);A(13)", ["P0-10: B3"]),
        ("10 FOR I=0 TO 9:A(1,I)=0:NEXT I:PRT B4;C4;A(I)", ["P0-10: C4"]),
        ("10 FOR I=0 TO 9:PRT A(I):NEXT I", ["P0-10: A( )"]),
        ("10 RPC 3,4:PRT X;Y:S=S+1", []),
        ('10 GET "D" $,A,C:PRT $;B;B$;D', ["P0-10: D"]),
        ("B=2\n10 PRT B:GSB #1:PRT C\nLIST #1\n10 C=1:RET", []),
        ('10 PRT A:LOAD "NEXT"', []),
        ("10 1NP A\n20 PRT A;B", ["P0-20: B"]),
        ("10 IF A=1 THEN 99", []),
    ],
)
def test_a_variable_that_is_read_and_never_set(listing, found):
    assert unset(listing) == found


def test_the_cross_reference():
    listing = "10 INP N:GSB #1\n20 IF N>A(N) THEN 10\n30 GOTO N*10\nLIST #1\n5 A1=N:GOTO 5"
    assert cli("check", "--xref", write("a.bas", listing)).out[:-3] == [
        "Variables",
        "  N         set in P0-10",
        "            read in P0-20 P0-30 P1-5",
        "  A( )      set in no line",
        "            read in P0-20",
        "  A1        set in P1-5",
        "            read in no line",
        "Jumps",
        "  P0-10     from P0-20",
        "  P1-5      from P0-10 P1-5",
        "  P0-?      from P0-30",
    ]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("statement", "hint"),
    [
        ("X=VAL(K$)", "VAL( is a function of the PB-100 and FX-700P"),
        ("IF 2*VAL (K$)=1;END", "VAL( is a function of the PB-100"),
        ("K$=VAL($)", "VAL( is a function of the PB-100"),
        ("PRT K$(0)", "K$( ) is an array of the PB-100 and FX-700P"),
        ('K$(I)="A"', "K$( ) is an array of the PB-100"),
        ("X=K$(0)", "K$( ) is an array of the PB-100"),
        ("B(1)=2", "B( ) is an array of the PB-100 and FX-700P"),
        ("INP Z(I)", "Z( ) is an array of the PB-100"),
        ("PRT TAB(5)", "this is not a keyword"),
        ("VALUE=1", "this is not a keyword"),
        ("IF A=1 GOTO 10", "this BASIC wants ; or THEN"),
        ('IF A$="Y" GOSUB 10', "this BASIC wants ; or THEN: write IF condition;GSB"),
        ("IF (A=1) THEN 10", "a comparison cannot stand in parentheses"),
        ("IF (=1;END", "= cannot stand here"),
    ],
)
def test_what_other_basics_have_is_named(statement, hint):
    assert any(f"syntax error: {hint}" in line for line in check(f"10 {statement}").out)


@pytest.mark.parametrize(
    ("listing", "is_warned"),
    [
        ("10 A=1:B=2:C=3:PRINT A(0)+A(1)+A(2)", True),
        ("10 gosub 20\n20 a$ (1)=$", True),
        ("10 INPUT B(1)", True),
        ("10 PRT A(1)", False),
        ('10 PRINT SIN(1);LEN(A$);"A(1)";MID$(1)', False),
        ('10 PRT "PRINT";A(1)', False),
    ],
)
def test_an_array_with_the_siblings_words_gets_a_warning_on_loading(listing, is_warned):
    assert ("PB-100 and FX-700P" in cli("list", write("a.bas", listing)).err) == is_warned


def test_a_listing_from_a_simulator_of_the_siblings():
    shown = cli(
        "list", write("a.txt", '[P1]\n10 IF A\\NEB;PRINT "\\ne":IF A\\LE1;IF A\\GE1;END')
    ).out
    assert shown == ["LIST # 1", '10 IF A≠B;PRT "≠":IF A≤1;IF A≥1;END']
