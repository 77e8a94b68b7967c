// Meneses I: the logistic curve through three equidistant points.
// A new program, written for this project: it is not from the paper.
// Y=K/(1+B*EXP (-A*T)), with T=0 at the first value.
10 INP "FIRST VALUE",P,"MIDDLE VALUE",Q,"LAST VALUE",R
20 INP "TIME FIRST-MIDDLE",H
30 D=Q*Q-P*R:IF D≤0 THEN 90
40 IF (R-Q)*(Q-P)≤0 THEN 90
50 B=R*(Q-P)↑2/P/D:K=P*(1+B)
60 A=LN (R*(Q-P)/P/(R-Q))/H
70 PRT "K=";K,"B=";B,"A=";A:END
90 PRT "NO LOGISTIC FITS"
