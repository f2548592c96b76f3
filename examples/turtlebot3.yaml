# Four stock TurtleBot3 Burgers, which need nothing but a map of their room: docs/guides/turtlebots.md. The figures are ROBOTIS's.
version: 1
name: turtles
task: formation
model: romi  # any base with two driven wheels
estimator: gossip
arena: {map: maps/lab.yaml}
formation: {shape: polygon, spacing: 0.7, at: [3.9, 1.3]}
chassis:
  diameter_m: 0.22  # the circle about its axle that holds its 138 by 178 mm
  scan_diameter_m: 0.062  # another lidar sees only its turret
  track_m: 0.16
  wheel_diameter_m: 0.066
  counts_per_turn: 4096
  top_speed: 0.2
  full_duty_speed: 0.22
  motor_mismatch: 0.01  # each wheel has a speed loop of its own
sensing:
  # An LDS-01. An LDS-02 has {range_m: 8, rate_hz: 10, beams: 210, min_range_m: 0.16}.
  scan: {range_m: 3.5, rate_hz: 5, beams: 360, min_range_m: 0.12}
safety: {min_volts: 11}
hardware:
  base: ros2
  sight: lidar
  ros2: {namespace: "{id}", domain: 30, lidar_at: [-0.032, 0]}
robots: [{id: tb1}, {id: tb2}, {id: tb3}, {id: tb4}]
