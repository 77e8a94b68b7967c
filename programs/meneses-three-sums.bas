// Meneses II: a logistic curve from three sums of reciprocals, for evenly spaced values.
// A new program, written for this project: it is not from the paper.
// Y=K/(1+B*EXP (-A*T)), with T=0 at the first value. It asks only for the values that
// fill three equal groups.
DEFM 1
10 VAC:INP "HOW MANY VALUES",N:M=INT (N/3):IF M<1 THEN 120
20 INP "TIME BETWEEN THEM",H
30 FOR I=0 TO 3*M-1:PRT "VALUE";I+1;:INP Y
40 J=INT (I/M):A(J)=A(J)+1/Y:NEXT I
50 D=A0-A1:E=A1-A2:IF D*E≤0 THEN 130
60 G=(D-E)/D:IF G=0 THEN 130
70 L=LN (E/D)/M:C=(A0-D/G)/M:IF C≤0 THEN 130
80 K=1/C:B=-2*D*HSN (L/2)*EXP (L/2)/G/G*K:A=-L/H
90 IF B≤0 THEN 130
100 PRT "K=";K,"B=";B,"A=";A:END
120 PRT "NEEDS 3 OR MORE":END
130 PRT "NO LOGISTIC FITS"
