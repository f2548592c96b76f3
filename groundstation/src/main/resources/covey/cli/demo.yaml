# Six wheeled robots that start about half a metre from where they think they are.
version: 1
name: demo
task: formation
model: romi
estimator: fusion
arena: {x: [-2.4, 2.4], y: [-1.6, 1.6]}
robots:
  - {id: r1, start: [-1.3, -0.7], heading_deg: 20, estimate: [-0.9, -0.4], estimate_heading_deg: 23, estimate_std_m: 0.35}
  - {id: r2, start: [0, -0.9], heading_deg: 110, estimate: [-0.3, -0.5], estimate_heading_deg: 108, estimate_std_m: 0.35}
  - {id: r3, start: [1.3, -0.6], heading_deg: 170, estimate: [1.8, -0.6], estimate_heading_deg: 166, estimate_std_m: 0.35}
  - {id: r4, start: [1.4, 0.7], heading_deg: -140, estimate: [1, 0.4], estimate_heading_deg: -138, estimate_std_m: 0.35}
  - {id: r5, start: [0.1, 0.8], heading_deg: -70, estimate: [0.4, 0.4], estimate_heading_deg: -67, estimate_std_m: 0.35}
  - {id: r6, start: [-1.2, 0.6], heading_deg: -30, estimate: [-1.7, 0.6], estimate_heading_deg: -32, estimate_std_m: 0.35}
formation: {shape: circle, radius: 0.7}
script:
  - {at: 10, formation: {shape: wedge, spacing: 0.6}}
