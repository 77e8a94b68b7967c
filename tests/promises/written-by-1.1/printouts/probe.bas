// For the owner of a real unit: shows what the docs can only assume.
// Written for this project. Type what it shows into a file, a display to a line, and run
// fx702p verify probe --printout FILE --exact. Each line that differs settles an assumption.
10 MODE 4:SET N:SET 5:VAC
// Cutting and snapping.
20 PRT "S1=";1/3*3-1,"S2=";2/3*1E9-666666666
30 A=123456789:PRT "S3=";A+.007-A,"S4=";A+.008-A
40 PRT "S5=";A+.992-A,"S6=";A+.993-A
// The last digits of the functions.
50 PRT "LN=";LN 35-3.555348,"EXP=";EXP 1-2.718281
60 PRT "PW=";5.6↑2.3-52.58143,"SQ=";1.23456789↑2-1.524157
70 PRT "SIN=";SIN 1-.0174524
80 MODE 5:PRT "RAD=";SIN π:MODE 4
// Whether minutes and seconds are padded.
90 DMS 1.0175
// A loop runs once past its limit, and its variable is set before its limit is worked out.
100 FOR I=5 TO 1:N=N+1:NEXT I:PRT "L1=";N;I
110 N=0:I=9:FOR I=1 TO I+1:N=N+1:NEXT I:PRT "L2=";N
// NEXT of an outer variable drops the inner loop, and FOR replaces a loop on its variable.
120 N=0:FOR I=1 TO 9:FOR J=1 TO 2:N=N+1:NEXT I:PRT "L3=";N
130 N=0
140 FOR I=1 TO 2:N=N+1:IF N<12 THEN 140
150 PRT "L4=";N
// A negative power of a negative number, and then an error.
160 PRT "NEG=";(-2)↑-1
170 PRT 0↑0
