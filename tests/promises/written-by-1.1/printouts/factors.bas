// Splits a whole number into its prime factors.
// Written for this project.
10 INP "NUMBER",N:IF N<2 THEN 10
20 IF FRAC N+INT (N/1E9)>0;PRT "WHOLE, BELOW 1E9":GOTO 10
30 PRT N;" =";:F=2
40 IF F*F>N;PRT N:END
50 IF N=F*INT (N/F);PRT F;" *";:N=N/F:GOTO 40
60 F=F+2:IF F=4;F=3
70 GOTO 40
