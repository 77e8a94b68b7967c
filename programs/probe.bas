// For the owner of a real unit: shows what the docs can only assume.
// Written for this project. Type what it shows into a file, a display to a line, and run
// fx702p verify probe --printout FILE --exact. Each line that differs disproves an assumption.
// After each error, go on with RUN and the number of the next line, and type that into the file too.
// The errors of lines 170 to 220, 245 and 250 are on purpose.
DEFM 1
10 MODE 4:SET N:SET 5:VAC
// Cutting and snapping.
20 PRT "S1=";1/3*3-1,"S2=";2/3*1E9-666666666
30 A=123456789:PRT "S3=";A+.007-A,"S4=";A+.008-A
40 PRT "S5=";A+.992-A,"S6=";A+.993-A
// The last digits of the functions.
50 PRT "LN=";LN 35-3.555348,"EXP=";EXP 1-2.718281
60 PRT "PW=";5.6↑2.3-52.58143,"SQ=";1.23456789↑2-1.524157
70 PRT "SIN=";SIN 1-.0174524
75 PRT "TRIG=";ASN ACS ATN TAN COS SIN 9-9
80 MODE 5:PRT "RAD=";SIN π,"NEAR=";SIN 3.141592653:MODE 4
// Whether RND works from the ten digits shown, or RPC's angle is other than we take it to be.
83 PRT "RND=";RND(59.2979232491,-8)
86 RPC 3,5:PRT "RPC=";Y-59.036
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
// What STAT takes for a missing y, how long a mask holds, what STOP keeps, and CSR before a comma.
152 SAC:STAT 1,5:STAT 2:PRT "SY=";SY
154 PRT ##.##;1.234,5.678
156 PRT "A";:STOP:PRT "B"
158 PRT CSR 8,"D"
// A negative power of a negative number, and then an error.
160 PRT "NEG=";(-2)↑-1
170 PRT 0↑0
// How much of a statement takes effect before its syntax error.
200 PRT "E1=";1,*
210 A=1/0+*
220 A=0:A=7X
230 PRT "E2=";A
// Whether the array's variables can hold strings.
240 A0$="X":A$(1)="Y":PRT "STR=";A$(0);A1$
// Whether one of them can count a loop, and where an open parenthesis closes.
242 FOR A2=1 TO 2:NEXT A2:PRT "L5=";A2
243 N=4:IF FRAC (N/2=0;PRT "EVEN"
244 PRT "C=";INT (7/2;"X"
// Which errors these give: a 0 that is read as a string, and a line beyond the last.
245 B$="":B=0:PRT "T=";B$
250 IF N=4;GOTO 10000
// For a stopwatch. We expect RUN 300 to take 20 seconds, RUN 310 and RUN 320 18 each.
300 FOR I=1 TO 500:NEXT I:STOP
310 FOR I=1 TO 100:A=SIN I:NEXT I:STOP
320 FOR I=1 TO 100:A=INT I:NEXT I:END
