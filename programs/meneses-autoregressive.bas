// Meneses IV: a logistic curve from each reciprocal against the last, for evenly spaced values.
// A new program, written for this project: it is not from the paper.
// Y=K/(1+B*EXP (-A*T)), with T=0 at the first value. It clears the statistics, and
// regresses the differences about the mean so that 12 digits go far.
DEFM 15
10 VAC:SAC:INP "HOW MANY VALUES",N
20 IF ABS (N-76.5)>74;PRT "NEEDS 3 TO 150":END
30 INP "TIME BETWEEN THEM",H
40 FOR I=0 TO N-1:PRT "VALUE";I+1;:INP A(I):M=M+1/A(I)/N:NEXT I
50 FOR I=1 TO N-1:Y=A(I-1)
60 STAT 1/Y-M,(Y-A(I))/Y/A(I):NEXT I
65 IF CNT*SX2=SX*SX THEN 130
70 C=LRA-LRB*M:IF C=0 THEN 130
80 IF LRB≤-1 THEN 130
90 K=-LRB/C:U=-LN (1+LRB):A=U/H
100 FOR I=0 TO N-1:IF K≤A(I) THEN 130
110 S=S+LN ((K-A(I))/A(I)):NEXT I:B=EXP ((N-1)/2*U+S/N)
120 PRT "K=";K,"B=";B,"A=";A:END
130 PRT "NO LOGISTIC FITS"
