# Three stock TurtleBot4s, which need nothing but a map of their room: docs/guides/turtlebots.md. The figures are Clearpath's and iRobot's.
version: 1
name: turtles
task: formation
model: romi  # any base with two driven wheels
estimator: gossip
arena: {map: maps/lab.yaml}
formation: {shape: polygon, spacing: 1, at: [3.9, 1.3]}
chassis:
  diameter_m: 0.342
  scan_diameter_m: 0.07  # another lidar sees only its turret
  track_m: 0.233
  wheel_diameter_m: 0.072
  counts_per_turn: 508.8
  top_speed: 0.25
  full_duty_speed: 0.306  # the base's own limit
  motor_mismatch: 0.01  # each wheel has a speed loop of its own
sensing:
  scan: {range_m: 12, rate_hz: 7.7, beams: 720, min_range_m: 0.15}  # an RPLidar A1
safety: {min_volts: 12.5}
hardware:
  base: ros2
  sight: lidar
  # The lidar's place and turn come from each robot's tf_static. The base has a computer of its own, so it is remote.
  ros2: {namespace: "{id}", remote: true}
robots: [{id: tb1}, {id: tb2}, {id: tb3}]
