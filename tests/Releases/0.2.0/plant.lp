Maximize
 profit: 3 mill + 2.5 kiln + press + [ 8 kiln * press - 2 mill * kiln ] / 2 + 1
Subject To
 power: mill + kiln + 2 press <= 3
Binaries
 mill kiln press
End
