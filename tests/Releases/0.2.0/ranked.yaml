instances: [crews.lp]
grid: { solutions: 3, start: crews.sol }
