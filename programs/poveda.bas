// Poveda and Manrique: a logistic curve for uneven times. Then P1 projects it.
// A new program, written for this project: it is not from the paper.
// Y=K/(1+B*EXP (-A*T)). K is where the parabola through LN (K/Y-1) has no square term.
// With K=M*(1+X), lines 80 to 140 halve X until the sign changes, bisect, and keep the
// root that fits best.
DEFM 12
LIST # 0
10 VAC:INP "HOW MANY POINTS",N
20 IF ABS (N-31.5)>29;PRT "NEEDS 3 TO 60":END
30 FOR I=0 TO N-1:PRT "TIME";I+1;:INP A(I):C=C+A(I)/N
40 PRT "VALUE";I+1;:INP Y:A(N+I)=Y:IF Y>M;M=Y
50 J=J+ABS (Y-A(N)):NEXT I:IF J=0 THEN 170
60 FOR I=0 TO N-1:T=A(I)-C:A(I)=T:P=P+T*T:Q=Q+T*T*T:NEXT I
70 Q=Q/P:R=P/N:X=2↑16:GSB 200:G=SGN F:E=1E99
80 FOR J=15 TO -30 STEP -1:X=2↑J:GSB 200:IF F*G≥0 THEN 150
90 L=X:H=2*X
100 X=(L+H)/2:GSB 200:IF F*G>0;H=X:GOTO 120
110 L=X
120 IF H-L>L*2E-10 THEN 100
130 S=1E-16:FOR I=0 TO N-1:Y=K/(1+EXP (U/N+V/P*A(I)))
140 S=S+((Y-A(N+I))/M)↑2:NEXT I:G=-G:IF S<.99*E;E=S:D=X
150 NEXT J:IF D=0 THEN 170
160 X=D:GSB 200:A=-V/P:B=EXP (U/N+A*C):GOTO 180
170 PRT "NO ROOT":END
180 PRT "K=";K,"B=";B,"A=";A:END
200 K=M+M*X:F=0:U=0:V=0:FOR I=0 TO N-1:T=A(I):Y=A(N+I)
210 Z=LN ((K-Y)/Y):F=F+((T-Q)*T-R)*Z:U=U+Z:V=V+T*Z:NEXT I:RET
LIST # 1
10 INP "TIME",T:Y=K/(1+B*EXP (-A*T))
20 PRT "Y=";Y,"PERCENT=";100*A*(K-Y)/K
