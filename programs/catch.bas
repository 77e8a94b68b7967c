// A game: steer with 4 and 6, and press 5 on the star.
// Written for this project. It needs the panel or the page. Each of five stars leaves you less time.
10 WAIT 30:PRT "4/6 STEER, 5 GRABS":S=0:P=9:D=1
20 FOR R=1 TO 5:WAIT 1
30 T=INT (RAN#*18)+1:IF ABS (T-P)<4 THEN 30
40 FOR F=1 TO 45-5*R
// The real machine takes a 25th of a second over a statement, so this loop has only six.
50 PRT CSR T;"*";CSR P;"↑":Q=P:P=P+D:IF P*(19-P)=0;D=-D
60 IF KEY≠"" THEN 80
70 NEXT F:$="TOO SLOW":GOTO 120
80 K$=KEY:IF K$="5" THEN 110
90 IF K$="4";IF P>0;D=-1
95 IF K$="6";IF P<19;D=1
100 GOTO 70
110 $="MISSED":IF Q=T;$="CAUGHT!":S=S+1
120 WAIT 20:PRT CSR 6;$:NEXT R
130 WAIT 1000:PRT "STARS:";S;" OF 5"
