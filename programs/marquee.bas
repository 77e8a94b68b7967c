// Bounces a word of yours across the display, until you press a key.
// Written for this project.
10 INP "A SHORT WORD",$:W=20-LEN($):IF W<1 THEN 10
20 WAIT 1:P=0:D=1
30 FOR I=1 TO 6*W:PRT CSR P;$:IF KEY≠"";END
40 P=P+D:IF P*(W-P)=0;D=-D
50 NEXT I
