instances:
- generate: { family: qap, n: 8 }
priority: 1
grid: { spread: all }
