# Five robots on a ring whose links lead only one way. Their average is (6.2, 1.2).
version: 1
name: push-sum
task: consensus
rate_hz: 10
rule: {source: push_sum.py, exchange: push}
robots:
  - {id: r1, estimate: [9, 1]}
  - {id: r2, estimate: [7, 4]}
  - {id: r3, estimate: [8, -2]}
  - {id: r4, estimate: [5, 3]}
  - {id: r5, estimate: [2, 0]}
links:
  - {from: r1, to: r2}
  - {from: r2, to: r3}
  - {from: r3, to: r4}
  - {from: r4, to: r5}
  - {from: r5, to: r1}
