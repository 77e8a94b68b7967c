// Errata, found by comparison with 'retired.printout'. Load them after the listing.
LIST # 0
// in place of: 1@ INP "CAPITAL",C,"PERCENT",P
10 INP "CAPITAL",C,"PERCENT",P
20 FOR I=1 TO 2:C=C*(1+P/100)
// in place of: 30 PRT I;C:NEXT |
30 PRT I;C:NEXT I
