// The one correction to espina-1984 that changes its result.
// The text has IF J=1 THEN 110. Gauss-Jordan elimination must skip the pivot's row, I,
// not row 1. With J=1 the line is valid BASIC, but the second approximation comes out
// nearly equal to the first. With J=I it comes out as published.
LIST # 8
70 IF J=I THEN 110
