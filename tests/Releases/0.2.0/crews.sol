n 1
