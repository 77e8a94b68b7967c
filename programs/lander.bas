// A game: land on the Moon at under 5 m/s, with a burn of 0 to 9 for each second.
// Written for this project. H is the height in metres, V the speed of descent, and F the fuel.
// Gravity adds 1.6 m/s each second, and each unit of fuel takes off 1 m/s.
10 H=150:V=20:F=40:PRT "BURN 0-9 EACH SECOND"
20 PRT "H";INT H;" V";V;" F";F;:INP B
30 IF B<0 THEN 20
40 IF B>9 THEN 20
50 IF B>F;B=F
60 F=F-B:A=1.6-B:N=H-V-A/2
70 IF N>0;H=N:V=V+A:IF F>0 THEN 20
80 IF N>0;PRT "OUT OF FUEL":A=1.6
// The speed at the ground, from the height and speed at the start of the last stretch.
90 W=SQR (V*V+2*A*H)
100 $="CRASH":IF W<5;$="LANDED":IF W<2;$="PERFECT"
110 PRT $;" AT ";##.#;W;" M/S"
