// Meneses III (Hotelling): a logistic curve from growth against size, for evenly spaced values.
// A new program, written for this project: it is not from the paper.
// Y=K/(1+B*EXP (-A*T)), with T=0 at the first value. It clears the statistics, and
// regresses about the mean so that 12 digits go far.
DEFM 16
10 VAC:SAC:INP "HOW MANY VALUES",N
20 IF ABS (N-81.5)>79;PRT "NEEDS 3 TO 160":END
30 INP "TIME BETWEEN THEM",H:N=N-1
40 FOR I=0 TO N:PRT "VALUE";I+1;:INP A(I):M=M+A(I)/(N+1):NEXT I
50 FOR I=0 TO N-1:STAT A(I)-M,(A(I+1)-A(I))/A(I):NEXT I
55 IF CNT*SX2=SX*SX THEN 120
60 IF LRB=0 THEN 120
70 U=LRA-LRB*M:K=-U/LRB:A=U/H
80 FOR I=0 TO N-1:IF K≤A(I) THEN 120
90 S=S+LN ((K-A(I))/A(I)):NEXT I
100 B=EXP ((N-1)/2*U+S/N)
110 PRT "K=";K,"B=";B,"A=";A:END
120 PRT "NO LOGISTIC FITS"
