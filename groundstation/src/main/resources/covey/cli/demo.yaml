# Six robots that start about half a metre from where they think they are.
version: 1
name: demo
task: formation
gains: {alpha: 0.05, sigma: 0.05}
arena: {x: [-2.4, 2.4], y: [-1.6, 1.6]}
robots:
  - {id: r1, start: [-1.5, -0.7], estimate: [-1.1, -0.4]}
  - {id: r2, start: [0, -0.9], estimate: [-0.3, -0.5]}
  - {id: r3, start: [1.4, -0.6], estimate: [1.9, -0.6]}
  - {id: r4, start: [1.5, 0.7], estimate: [1.1, 0.4]}
  - {id: r5, start: [0.1, 0.8], estimate: [0.4, 0.4]}
  - {id: r6, start: [-1.3, 0.6], estimate: [-1.8, 0.6]}
formation: {shape: circle, radius: 0.7}
script:
  - {at: 12, formation: {shape: wedge, spacing: 0.6}}
