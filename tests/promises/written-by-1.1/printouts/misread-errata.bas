// Errata, found by comparison with 'misread.printout'. Load them after the listing.
LIST # 0
20 FOR I=1 TO 2:C=C*(1+P/100)
