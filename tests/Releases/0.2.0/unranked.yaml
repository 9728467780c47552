instances: [crews.lp]
grid: { solutions: 4, start: crews.sol }
