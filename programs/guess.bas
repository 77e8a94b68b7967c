// A game: find a number from 1 to 100 in seven tries.
// Written for this project. Each game number has its own secret, and game 0 takes one at random.
10 INP "GAME (0=ANY)",G
20 IF G=0;G=INT (RAN#*9999)+1
30 S=INT (FRAC ABS (G*.61803)*100)+1
40 PRT "GUESS 1 TO 100";
50 FOR T=1 TO 7
60 INP N
70 IF N=S THEN 120
80 IF N<S;PRT "MORE THAN";N;
90 IF N>S;PRT "LESS THAN";N;
100 NEXT T
110 PRT :PRT "IT WAS";S:END
120 PRT "RIGHT IN";T;" TRIES"
