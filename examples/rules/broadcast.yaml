# Each robot that wakes sends its state to both of its neighbours on a ring.
version: 1
name: broadcast
task: consensus
rate_hz: 10
rule: {source: Broadcast.java, exchange: broadcast, parameters: {kept: 0.5}}
robots:
  - {id: r1, estimate: [9, 1]}
  - {id: r2, estimate: [7, 4]}
  - {id: r3, estimate: [8, -2]}
  - {id: r4, estimate: [5, 3]}
  - {id: r5, estimate: [2, 0]}
links:
  - {between: [r1, r2]}
  - {between: [r2, r3]}
  - {between: [r3, r4]}
  - {between: [r4, r5]}
  - {between: [r5, r1]}
