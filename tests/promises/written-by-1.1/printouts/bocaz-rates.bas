// Bocaz: the yearly rate of growth, exactly and by his six approximations, in percent.
// A new program, written for this project: it is not from the paper.
// It goes on to the continuous rate: exactly, and by his equations 27 and 28.
// P1 turns a continuous rate into a yearly factor: exactly, and by his equation 29.
LIST # 0
10 INP "FIRST SIZE",P,"LAST SIZE",Q,"YEARS BETWEEN",T
20 IF P=Q;PRT "NO GROWTH":END
30 V=(Q+P)/(Q-P):A=T/2*(3*V-1/V):L=LN (Q/P)/T
40 PRT "EXACT=";200*HSN (L/2)*EXP (L/2)
50 PRT "I=";100/(SGN V*SQR ((T*V/2)↑2-(T*T-1)/6)-.5)
60 PRT "II=";100/(T/6*(3*V-(1-1/T/T)/V)-.5)
70 PRT "III=";100/(A/3-.5),"IV=";300/A*(1+1.5/A)
80 PRT "V=";300/A,"VI=";200/T/V
90 PRT "CONT.=";100*L
100 PRT "CONT.I=";100*SGN V/T/SQR (V*V/4-1/6)
110 PRT "CONT.II=";300/A
LIST # 1
10 INP "CONT. PERCENT",R:R=R/100
20 PRT "EXACT=";EXP R,"BOCAZ=";1+R*(1+R/6)/(1-R/3)
