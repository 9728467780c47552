instances:
- plant.lp
- generate: { family: qap, n: 3 }
known: known.solu
grid: { method: [auto, dl2, r-pl2], split: optimized, time-limit: 1m }
