instances:
- plant.lp
- generate: { family: qap, n: 3 }
priority: 2
grid: { method: [auto, pl2], split: optimized, time-limit: 1m, seed: 0..1, memory-limit: [none, 8GB] }
