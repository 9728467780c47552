# One search over every free slot. Watch it with `quadrille status`, or stop it with Ctrl+C and run it again.
# Each further facility makes it about three times as long.
name: hard
instances:
  - generate: { family: qap, n: 18, seed: 1 }
grid:
  spread: all
