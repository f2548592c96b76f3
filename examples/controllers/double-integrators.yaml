# Four points take up a rectangle of 0.8 by 0.6 m, anywhere and at any angle. Row i holds the distances from robot ri.
version: 1
name: double-integrators
task: formation
rate_hz: 20
controller:
  source: double_integrators.py
  parameters:
    stiffness: 0.4
    damping: 2
    distances: [[0, 0.8, 1, 0.6], [0.8, 0, 0.6, 1], [1, 0.6, 0, 0.8], [0.6, 1, 0.8, 0]]
robots:
  - {id: r1, start: [-0.2, -0.1]}
  - {id: r2, start: [1.1, 0.2]}
  - {id: r3, start: [0.7, 0.9]}
  - {id: r4, start: [0.1, 0.4]}
