# Six robots that all hear each other. The last one adds 100 to whatever it sends.
version: 1
name: resilient
task: consensus
rate_hz: 10
rule: {source: resilient.py, parameters: {liars: 1, lie: 0}}
robots:
  - {id: r1, estimate: [9, 1]}
  - {id: r2, estimate: [7, 4]}
  - {id: r3, estimate: [8, -2]}
  - {id: r4, estimate: [5, 3]}
  - {id: r5, estimate: [2, 0]}
  - {id: r6, estimate: [0, 5], parameters: {lie: 100}, scored: false}
