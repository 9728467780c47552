instances:
- generate: { family: maxcut, n: 5, seed: 3 }
grid: { method: pl1, backend: highs, relaxation: box }
