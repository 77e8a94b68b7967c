// Bocaz: a size after some years, by whole powers and a straight line between them.
// A new program, written for this project: it is not from the paper.
// P1 gives the exact size instead.
LIST # 0
10 INP "SIZE NOW",P,"PERCENT A YEAR",R,"YEARS AHEAD",T
20 R=R/100:N=INT T:PRT "SIZE=";P*(1+R)↑N*(1+(T-N)*R)
LIST # 1
10 INP "SIZE NOW",P,"PERCENT A YEAR",R,"YEARS AHEAD",T
20 PRT "SIZE=";P*(1+R/100)↑T
