# A drawn room, in the format of ROS's map saver. Put your own room's map in its place.
image: lab.png
resolution: 0.05
origin: [-0.5, -0.5, 0]
negate: 0
occupied_thresh: 0.65
free_thresh: 0.196
