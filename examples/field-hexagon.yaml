# Six Romis in a 3.2 by 2 m arena make a hexagon, then a line. No landmarks: the start poses fix the frame.
version: 1
name: field-hexagon
task: formation
model: romi
estimator: fusion
arena: {x: [-1.6, 1.6], y: [-1, 1]}
robots:
  - {id: r1, start: [-1.2, -0.6], heading_deg: 0}
  - {id: r2, start: [-1.2, 0], heading_deg: 0}
  - {id: r3, start: [-1.2, 0.6], heading_deg: 0}
  - {id: r4, start: [1.2, -0.6], heading_deg: 180}
  - {id: r5, start: [1.2, 0], heading_deg: 180}
  - {id: r6, start: [1.2, 0.6], heading_deg: 180}
formation: {shape: polygon, spacing: 0.5}
script:
  - {at: 20, formation: {shape: column, spacing: 0.45}}
