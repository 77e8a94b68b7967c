// Barral Souto: the generalized logistic of degree 2, through 4 points or fitted to more.
// A new program, written for this project: it is not from the paper.
// Y=K/(1+EXP (C0+C1*T+C2*T↑2)). K is where the cubic through LN (K/Y-1) has no cube term.
// T, W and (T-D)*W-E*T are polynomials that are orthogonal over the times. With K=M*(1+X),
// lines 100 to 160 halve X until the sign changes, bisect, and keep the root that fits best.
DEFM 11
10 VAC:INP "HOW MANY POINTS",N
20 IF ABS (N-29.5)>26;PRT "NEEDS 4 TO 55":END
30 FOR I=0 TO N-1:PRT "TIME";I+1;:INP A(I):C=C+A(I)/N
40 PRT "VALUE";I+1;:INP Y:A(N+I)=Y:IF Y>M;M=Y
50 J=J+ABS (Y-A(N)):NEXT I:IF J=0 THEN 195
60 FOR I=0 TO N-1:T=A(I)-C:A(I)=T:P=P+T*T:Q=Q+T*T*T:NEXT I
70 Q=Q/P:R=P/N:FOR I=0 TO N-1:GSB 300:S=S+W*W:D=D+T*W*W:NEXT I
90 D=D/S:E=S/P:X=2↑16:GSB 200:G=SGN F:B=1E99
100 FOR J=15 TO -30 STEP -1:X=2↑J:GSB 200:IF F*G≥0 THEN 170
110 L=X:H=2*X
120 X=(L+H)/2:GSB 200:IF F*G>0;H=X:GOTO 140
130 L=X
140 IF H-L>L*2E-10 THEN 120
150 Z=1E-16:FOR I=0 TO N-1:GSB 300:Y=Y-K/(1+EXP (U+V*T+O*W))
160 Z=Z+(Y/M)↑2:NEXT I:G=-G:IF Z<.99*B;B=Z:A=X
170 NEXT J:IF A=0 THEN 195
180 X=A:GSB 200:V=V-Q*O:U=U-R*O
190 PRT "K=";K,"C0=";U-(V-O*C)*C,"C1=";V-2*O*C,"C2=";O:END
195 PRT "NO ROOT":END
200 K=M+M*X:F=0:U=0:V=0:O=0:FOR I=0 TO N-1:GSB 300
210 Z=LN ((K-Y)/Y):F=F+((T-D)*W-E*T)*Z
220 U=U+Z:V=V+T*Z:O=O+W*Z:NEXT I:U=U/N:V=V/P:O=O/S:RET
300 T=A(I):Y=A(N+I):W=(T-Q)*T-R:RET
