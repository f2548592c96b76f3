"""Stand-in TurtleBot3s, which keep their last command for ever.

Usage: turtlebots.py cyclone|fast camera|lidar|unicast|multicast|poses ROBOTS_AS_JSON. Each line of truth.jsonl has the time,
and each robot's pose, speed and the pose that it was last shown.
"""

import json
import math
import sys
import time

import camera
import numpy as np
import room
from middleware import Cyclone, FastDds
from motive import Motive

PERIOD = 0.01
RADIUS = 0.1
TWIST, STAMPED = "geometry_msgs/msg/Twist", "geometry_msgs/msg/TwistStamped"
SHOWN = "geometry_msgs/msg/PoseWithCovarianceStamped"
# Each topic's type, and whether ROBOTIS's drivers publish it reliably.
TOPICS = {
    "odom": ("nav_msgs/msg/Odometry", True),
    "imu": ("sensor_msgs/msg/Imu", True),
    "battery_state": ("sensor_msgs/msg/BatteryState", True),
    "scan": ("sensor_msgs/msg/LaserScan", False),
    "camera/image_raw/compressed": ("sensor_msgs/msg/CompressedImage", True),
    "camera/camera_info": ("sensor_msgs/msg/CameraInfo", True),
}
# Motion capture publishes each robot's pose as another type.
POSES = {"tb1": "geometry_msgs/msg/PoseStamped", "tb2": SHOWN, "tb3": "nav_msgs/msg/Odometry"}


def quaternion(yaw):
    return {"z": math.sin(yaw / 2), "w": math.cos(yaw / 2)}


def towards(value, wanted, most):
    return value + max(-most, min(most, wanted - value))


class TurtleBot:
    def __init__(self, dds, spec):
        self.name, self.x, self.y, self.yaw = spec["id"], *spec["pose"]
        self.card = camera.card(spec["tag"])
        self.stamped = spec["stamped"]
        self.wanted = (0, 0)
        self.speed = self.turn = self.travelled = 0
        self.odometry = [3, -2, 1]
        self.shown = None
        self.commands = dds.subscriber(f"/{self.name}/cmd_vel", STAMPED if self.stamped else TWIST)
        self.poses = dds.subscriber(f"/{self.name}/covey/pose", SHOWN)
        topics = {**TOPICS, "mocap": (POSES[self.name], False)}
        self.publish = {topic: dds.publisher(f"/{self.name}/{topic}", *kind) for topic, kind in topics.items()}

    def move(self, seconds):
        while command := self.commands():
            twist = command.twist if self.stamped else command
            # The driver cuts the speed down to whole cm/s.
            self.wanted = (towards(0, int(100 * twist.linear.x) / 100, 0.22), towards(0, twist.angular.z, 2.84))
        while shown := self.poses():
            self.shown = [shown.pose.pose.position.x, shown.pose.pose.position.y, shown.pose.covariance[7]]
        self.speed = towards(self.speed, self.wanted[0], 1.5 * seconds)
        self.turn = towards(self.turn, self.wanted[1], 18 * seconds)
        path = self.speed * seconds
        self.x, self.y = self.x + path * math.cos(self.yaw), self.y + path * math.sin(self.yaw)
        self.yaw += self.turn * seconds
        # Its wheels are 1% small, and its odometry is reset on the way.
        x, y, yaw = (0, 0, 0) if self.travelled < 0.3 <= self.travelled + abs(path) else self.odometry
        self.odometry = [x + 1.01 * path * math.cos(yaw), y + 1.01 * path * math.sin(yaw), yaw + 1.01 * self.turn * seconds]
        self.travelled += abs(path)

    def ranges(self, others):
        ranges = [0.0] * 360
        for other in others:
            dx, dy = other.x - self.x + 0.032 * math.cos(self.yaw), other.y - self.y + 0.032 * math.sin(self.yaw)
            bearing, distance = math.atan2(dy, dx) - self.yaw, math.hypot(dx, dy)
            for degrees in range(round(math.degrees(bearing)) - 40, round(math.degrees(bearing)) + 40):
                aside = distance * math.sin(math.radians(degrees) - bearing)
                if abs(aside) < RADIUS:
                    metres = math.sqrt(distance**2 - aside**2) - math.sqrt(RADIUS**2 - aside**2)
                    ranges[degrees % 360] = min(metres, ranges[degrees % 360] or math.inf)
        return ranges

    def turret(self):
        return self.x - 0.032 * math.cos(self.yaw), self.y - 0.032 * math.sin(self.yaw), 0.031

    def place_lidar(self, dds):
        """Once, as ROS does. The lidar is turned by 90 degrees, like a TurtleBot4's."""
        mount = {"translation": {"x": -0.032, "z": 0.17}, "rotation": quaternion(math.pi / 2)}
        joint = {"header": {"frame_id": "base_link"}, "child_frame_id": f"{self.name}/base_scan", "transform": mount}
        floor = {"header": {"frame_id": "base_footprint"}, "child_frame_id": "base_link", "transform": {"rotation": {"w": 1}}}
        topic = "/tf_static" if self.name == "tb2" else f"/{self.name}/tf_static"
        dds.publisher(topic, "tf2_msgs/msg/TFMessage", True, True)(transforms=[floor, joint])

    def scan_room(self, header, others, sweep):
        """It spins clockwise, so the last beam is the oldest."""
        ages = 0.2 * np.arange(360) / 360
        x, y, _ = self.turret()
        x, y = x - ages * self.speed * math.cos(self.yaw), y - ages * self.speed * math.sin(self.yaw)
        angles = self.yaw - ages * self.turn + math.pi / 2 + np.radians(np.arange(360))
        beams = room.ranges(x, y, angles, [other.turret() for other in others]) + np.random.normal(0, 0.005, 360)
        header = {**header, "frame_id": f"{self.name}/base_scan"}
        self.publish["scan"](header=header, ranges=beams, time_increment=0.2 / 360, **sweep)

    def sense(self, tick, now, others, sight):
        header = {"stamp": {"sec": int(now), "nanosec": int(now % 1 * 1e9)}, "frame_id": "odom"}
        if tick % 5 == 0:
            pose = {"position": {"x": self.odometry[0], "y": self.odometry[1]}, "orientation": quaternion(self.odometry[2])}
            self.publish["odom"](header=header, child_frame_id="base_footprint", pose={"pose": pose})
            self.publish["imu"](header=header, orientation=quaternion(self.yaw + 2), angular_velocity={"z": self.turn})
        if tick % 20 == 0:
            self.publish["battery_state"](header=header, voltage=12.25)
            sweep = {"angle_max": 6.27, "angle_increment": math.pi / 180, "range_min": 0.12, "range_max": 3.5}
            if sight == "lidar":
                self.scan_room(header, others, sweep)
            else:
                self.publish["scan"](header=header, ranges=self.ranges(others), **sweep)
        if sight == "camera" and tick % 10 == 0:
            matrix = [camera.FOCAL, 0, camera.WIDTH / 2 - 0.5, 0, camera.FOCAL, camera.HEIGHT / 2 - 0.5, 0, 0, 1]
            lens = {"width": camera.WIDTH, "height": camera.HEIGHT, "distortion_model": "plumb_bob", "d": [0] * 5, "k": matrix}
            self.publish["camera/camera_info"](header=header, **lens)
            self.publish["camera/image_raw/compressed"](header=header, format="jpeg", data=camera.photograph(self, others))
        if sight == "poses":
            pose = {"position": {"x": self.x, "y": self.y, "z": 0.19}, "orientation": quaternion(self.yaw)}
            self.publish["mocap"](header=header, pose=pose if self.name == "tb1" else {"pose": pose})


def main(middleware, sight, specs):
    types = [STAMPED, *POSES.values(), *(name for name, _ in TOPICS.values())]
    dds = (Cyclone if middleware == "cyclone" else FastDds)(types)
    robots = [TurtleBot(dds, spec) for spec in json.loads(specs)]
    for robot in robots if sight == "lidar" else []:
        robot.place_lidar(dds)
    motive = Motive(sight == "multicast") if sight.endswith("cast") else None
    last = time.time()
    with open("truth.jsonl", "w", buffering=1) as truth:
        for tick in range(10**9):
            time.sleep(max(0, last + PERIOD - time.time()))
            now = time.time()
            for robot in robots:
                robot.move(now - last)
            last = now
            if motive:
                motive.stream(robots)
            for index, robot in enumerate(robots):
                robot.sense(tick + 3 * index, now, [other for other in robots if other is not robot], sight)
            states = {r.name: {"at": [r.x, r.y], "moves": r.speed != 0 or r.turn != 0, "shown": r.shown} for r in robots}
            print(json.dumps({"seconds": now, **states}), file=truth)


main(*sys.argv[1:])
