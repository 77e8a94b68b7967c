// Poveda and Manrique: a value between censuses, on the parabola through three of them.
// A new program, written for this project: it is not from the paper.
DEFM 1
10 FOR I=0 TO 2:PRT "TIME";I+1;:INP A(I)
20 PRT "VALUE";I+1;:INP A(I+3):NEXT I
30 D=(A4-A3)/(A1-A0):E=((A5-A4)/(A2-A1)-D)/(A2-A0)
40 INP "TIME WANTED",T:PRT "Y=";A3+(T-A0)*(D+(T-A1)*E)
