# The robots of the UTIAS MR.CLAM data set, for every recording of it. A replay adds the robots and landmarks.
version: 1
name: mrclam
task: formation
model: romi
rate_hz: 20
chassis: {diameter_m: 0.33, track_m: 0.26}
sensing:
  heading: none
  field_of_view_deg: 66
  range_m: 10
  delay_s: 0.04
  range_noise_m: 0.005
  range_noise: 0.008
  range_bias: 0.02
  bearing_noise_deg: 0.4
  bearing_bias_deg: 0.6
  distortion: 0.04
  correlation_s: 0.4
  # Their odometry is the commanded velocity, so it is poor, and worst in turns.
  slip: 0.05
  scrub_m: 0.1
  path_noise_m: 0.04
  turn_noise_deg: 10
  position_walk_m: 0.004
  heading_walk_deg: 0.7
