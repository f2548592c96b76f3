# Ten robots on a ring, whose average is (3, 1). The parameters serve heavy_ball.py and Quantized.java too.
version: 1
name: ring
task: consensus
rate_hz: 10
rule: {source: paper_law.py, parameters: {momentum: 0.3, quantum: 0.05}}
robots:
  - {id: r1, estimate: [9, 1]}
  - {id: r2, estimate: [7, 4]}
  - {id: r3, estimate: [8, -2]}
  - {id: r4, estimate: [5, 3]}
  - {id: r5, estimate: [2, 0]}
  - {id: r6, estimate: [0, 5]}
  - {id: r7, estimate: [1, -3]}
  - {id: r8, estimate: [-2, 2]}
  - {id: r9, estimate: [-1, -1]}
  - {id: r10, estimate: [1, 1]}
links:
  - {between: [r1, r2]}
  - {between: [r2, r3]}
  - {between: [r3, r4]}
  - {between: [r4, r5]}
  - {between: [r5, r6]}
  - {between: [r6, r7]}
  - {between: [r7, r8]}
  - {between: [r8, r9]}
  - {between: [r9, r10]}
  - {between: [r10, r1]}
