# A wedge travels between landmarks. In simulation, one robot is switched off and a spare joins.
version: 1
name: field-patrol
task: formation
model: romi
estimator: fusion
arena: {x: [-3, 3], y: [-2, 2]}
landmarks:
  - {id: west, at: [-3, 0]}
  - {id: east, at: [3, 0]}
  - {id: north, at: [0, 2]}
  - {id: south, at: [0, -2]}
robots:
  - {id: r1, start: [-2.4, -1]}
  - {id: r2, start: [-2.4, -0.5]}
  - {id: r3, start: [-2.4, 0]}
  - {id: r4, start: [-2.4, 0.5]}
  - {id: r5, start: [-2.4, 1]}
  - {id: spare, start: [-2.4, 1.5]}
formation: {shape: wedge, at: [-1.2, 0], waypoints: [[0, 0.8], [1.5, 0]], speed: 0.15}
script:
  - {at: 12, leave: r1}
  - {at: 20, join: spare}
