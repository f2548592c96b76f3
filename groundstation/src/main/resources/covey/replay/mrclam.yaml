# The robots of the UTIAS MR.CLAM data set, for every recording of it. A replay adds the robots and landmarks.
version: 1
name: mrclam
task: formation
model: romi
gains: {alpha: 0.03, heading: 0.8}
rate_hz: 10
sensing:
  heading: none
  field_of_view_deg: 66
  range_m: 10
  delay_s: 0.04
  range_noise_m: 0.01
  range_noise: 0.015
  bearing_noise_deg: 0.5
  range_bias: 0.02
  bearing_bias_deg: 0.6
  correlation_s: 2
  slip: 0.1
  position_walk_m: 0.005
  heading_walk_deg: 0.5
