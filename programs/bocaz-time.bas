// Bocaz: the years that a size takes to reach another, exactly and by his equation 16.
// A new program, written for this project: it is not from the paper.
// ROUGH leaves out the 1 beside 2/R, as his equations 19 and 21 do.
10 INP "SIZE NOW",P,"SIZE WANTED",Q,"PERCENT A YEAR",R
20 R=R/100:IF (Q-P)*R≤0;PRT "NEVER":END
30 V=(Q+P)/(Q-P):V=V-1/3/V
40 PRT "EXACT=";LN (Q/P)/2/AHT (R/(2+R))
50 PRT "BOCAZ=";(1+2/R)/V,"ROUGH=";2/R/V
