"""Publishes seeded damage to well-formed samples, on the topics of the robot that is named."""

import random
import sys
import time

import numpy as np
from middleware import STORE, FastDds, dds_name, message

SAMPLES = {
    "odom": ("nav_msgs/msg/Odometry", {"pose": {"pose": {"orientation": {"w": 1}}}}),
    "imu": ("sensor_msgs/msg/Imu", {"orientation": {"w": 1}}),
    "battery_state": ("sensor_msgs/msg/BatteryState", {"voltage": 12}),
    "scan": ("sensor_msgs/msg/LaserScan", {"angle_increment": 0.1, "range_max": 3, "ranges": [1] * 20}),
    "camera/camera_info": ("sensor_msgs/msg/CameraInfo", {"width": 640, "height": 480, "d": [0] * 5, "k": [400] * 9}),
    "camera/image_raw/compressed": ("sensor_msgs/msg/CompressedImage", {"data": np.array([255, 216, 255, 192] * 9)}),
}

fast = FastDds([]).dds
writers = [
    (fast.make_writer(f"rt/{sys.argv[1]}/{topic}".encode(), dds_name(name).encode(), False, False), name, given)
    for topic, (name, given) in SAMPLES.items()
]
random.seed(0)
for _ in range(1500):
    for writer, name, given in writers:
        data = bytearray(STORE.serialize_cdr(message(name, given), name))
        for _ in range(3):
            data[random.randrange(4, min(len(data), 120))] = random.choice([0, 127, 255, random.randrange(256)])
        data = bytes(data[: random.choice([len(data), random.randrange(4, len(data))])])
        fast.put(writer, data, len(data))
    time.sleep(0.002)
