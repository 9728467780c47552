Maximize
 3 n + 2 a + [ 2 n * b ] / 2
Subject To
 room: 2 n + a + b <= 7
Bounds
 n <= 5
Generals
 n
Binaries
 a b
End
