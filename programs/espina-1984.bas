// Espina's logistic model of 1984, verbatim, with the misprint that its errata correct.
// By Andrea Madrid Arnaud and Luis Alberto Reyes Santibáñez, in the appendix of
// Leonidas Espina Marconi, "El modelo logístico", Serie de Estudios Económicos 23,
// Banco Central de Chile, Santiago, 1984. Quoted character for character, defects
// included. It is its authors' work, and not under this project's licence.
LIST # 9
10 VAC
20 INP "Y0, Y1, Y2, H", A0, A1, A2, H
30 E=(A0*(A2-A1))/(A2*(A1-A0))
40 A=LN(E)/(-H)
50 K=((E-1)*A0*A1)/(A1*E-A0)
60 B=(K/A0)-1
70 PRT "PRA. APROXIMACION"
80 PRT "A="; A
90 PRT "B =";B
100 PRT "K =";K
110 INP "NRO. OBSERVACIONES", N
120 FOR I=1 TON
130 PRT "INGRESE X(“;I;”) Y(“;I;”)";:INP X,Y
140 U=Y*(EXP (-A*X))
150 V=X*B*U
160 W=K-(B*Y*EXP (-A*X)+Y)
170 A(1,1)=A(1,1)+U
180 A(1,4)=A(1,4)+W
190 A(1,2)=A(1,2)+V
200 A(2,4)=A(2,4)+U*W
210 A(2,1)=A(2,1)+U↑2
220 A(2,2)=A(2,2)+U*V
230 A(3,4)=A(3,4)+V*W
240 A(3,2)=A(3,2)+V↑2
250 NEXT I
260 A(1,3)=-N
270 A(1,2)=-A(1,2):A(2,2)=-A(2,2)
280 A(2,3)=-A(1,1):A(3,1)=-A(2,2)
290 A(3,2)=-A(3,2):A(3,3)=A(1,2)
300 N=3
310 GSB # 8
320 IF P=0 THEN 370
330 PRT "A =";A+A(2,4)
340 PRT "B =";B+A(1,4)
350 PRT "K =";K+A(3,4)
360 GOTO 380
370 PRT "NO HAY SOLUCION"
380 END.
LIST # 8
10 FOR I= 1 TON
15 P=A(I,I)
20 IF P≠0 THEN 30
25 GSB 500
30 FOR J= 1 TO N+1
40 A(I,J)=A(I,J)/P
50 NEXT J
60 FOR J= 1 TO N
70 IF J=1 THEN 110
75 S=A(J,I)
80 FOR L=1 TO N+1
90 A(J,L)=A(J,L) - (S*A(I,L))
100 NEXT L
110 NEXT J
120 NEXT I
300 P=1; GOTO 410
400 P=0
410 RET
500 P=0
505 IF I+P=N THEN 400
510 P=P+1
520 IF A(I+P,I)≠ 0 THEN 540
530 GOTO 505
540 FOR J=1 TO N+1
550 S=A(I,J)
560 A(I,J)=A(I+P,J)
570 A(I+P,J)=S
580 NEXT J
585 P=A(I,I)
590 RET
