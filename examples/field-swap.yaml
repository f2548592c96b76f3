# Eight robots cross a circle at once. Each has a goal of its own, so all paths meet in the middle.
version: 1
name: field-swap
task: formation
model: romi
estimator: fusion
arena: {x: [-1.6, 1.6], y: [-1.6, 1.6]}
robots:
  - {id: r1, start: [1, 0], heading_deg: 180, goal: [-1, 0]}
  - {id: r2, start: [0.7, 0.7], heading_deg: 225, goal: [-0.7, -0.7]}
  - {id: r3, start: [0, 1], heading_deg: 270, goal: [0, -1]}
  - {id: r4, start: [-0.7, 0.7], heading_deg: 315, goal: [0.7, -0.7]}
  - {id: r5, start: [-1, 0], heading_deg: 0, goal: [1, 0]}
  - {id: r6, start: [-0.7, -0.7], heading_deg: 45, goal: [0.7, 0.7]}
  - {id: r7, start: [0, -1], heading_deg: 90, goal: [0, 1]}
  - {id: r8, start: [0.7, -0.7], heading_deg: 135, goal: [-0.7, 0.7]}
