# yaml-language-server: $schema=fleet.schema.json
# After a change, 'covey check' tries this file and 'covey update' sends it to the robots.
version: 1
name: $NAME
task: formation
model: romi
estimator: gossip
arena: {x: [-$REACH, $REACH], y: [-$REACH, $REACH]}
formation: {shape: $SHAPE}
hardware:
  base: romi
  heading: bno085
  sight: camera
  tag_size_m: 0.08
  heading_port: /dev/ttyUSB0  # the gyro's USB serial cable
  reversed: []  # what 'covey selftest' finds to be reversed
# A robot with a start stands on a mark there, facing its heading. Two marks check each other.
# Put the other robots down anywhere within 2 m of each other.
robots:
