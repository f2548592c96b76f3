"""Writes one drive as a bag of each kind, into the current folder, with the rosbags package.

Robot a drives a circle of 0.4 m about the origin of room.py, at 1 rad/s for 8 s. Its odometry is 4% long, and its lidar spins
clockwise, hangs 5 cm behind the axle and is turned by 90 degrees. Its clock is an hour behind the recorder's.
"""

import math
import struct
from pathlib import Path

import lz4.frame
import numpy as np
import room
from middleware import STORE, message
from rosbags.rosbag2 import CompressionFormat, CompressionMode, StoragePlugin, Writer

START, RADIUS, SWEEP = 1.7e9, 0.4, 0.2


def header(seconds, frame):
    return {"stamp": {"sec": int(START - 3600 + seconds), "nanosec": round(seconds % 1 * 1e9)}, "frame_id": frame}


def turn(yaw):
    return {"z": math.sin(yaw / 2), "w": math.cos(yaw / 2)}


def pose(seconds, scale=1):
    place = {"x": scale * RADIUS * math.sin(seconds), "y": -scale * RADIUS * math.cos(seconds)}
    return {"position": place, "orientation": turn(seconds)}


def messages():
    shell = {"header": header(0, "base_link"), "child_frame_id": "shell", "transform": {"rotation": turn(math.pi / 2)}}
    mount = {"translation": {"y": 0.05}, "rotation": turn(0)}
    lidar = {"header": header(0, "shell"), "child_frame_id": "laser", "transform": mount}
    yield 0, "/a/tf_static", "tf2_msgs/msg/TFMessage", {"transforms": [lidar, shell]}
    for tick in range(161):
        now = tick / 20
        yield now, "/a/wheels/odom", "nav_msgs/msg/Odometry", {"header": header(now, "odom"), "pose": {"pose": pose(now, 1.04)}}
        gyro = {"header": header(now, "imu"), "orientation": turn(now), "angular_velocity": {"z": 1}}
        yield now, "/a/imu", "sensor_msgs/msg/Imu", gyro
        yield now, "/mocap/a/pose", "geometry_msgs/msg/PoseStamped", {"header": header(now, "map"), "pose": pose(now)}
        if tick % 4 == 0 and tick > 0:
            times = now - SWEEP * np.arange(360) / 360
            x, y = RADIUS * np.sin(times) - 0.05 * np.cos(times), -RADIUS * np.cos(times) - 0.05 * np.sin(times)
            beams = room.ranges(x, y, times + math.pi / 2 + np.radians(np.arange(360)))
            sweep = {"angle_increment": math.pi / 180, "time_increment": SWEEP / 360, "range_min": 0.1, "range_max": 12}
            yield now, "/a/scan", "sensor_msgs/msg/LaserScan", {"header": header(now - SWEEP, "laser"), "ranges": beams, **sweep}


ALL = [
    (round((START + now) * 1e9), topic, name, bytes(STORE.serialize_cdr(message(name, given), name)))
    for now, topic, name, given in messages()
]


def write(folder, storage, mode=CompressionMode.NONE, rows=ALL):
    writer = Writer(folder, version=9, storage_plugin=storage)
    writer.set_compression(mode, CompressionFormat.ZSTD)
    with writer:
        topics = {topic: name for _, topic, name, _ in rows}
        connections = {topic: writer.add_connection(topic, name, typestore=STORE) for topic, name in topics.items()}
        for nanos, topic, _, data in rows:
            writer.write(connections[topic], nanos, data)


def with_lz4_chunks(data):
    """Its index is then wrong, which a reader of the stream does not notice."""
    records, at = [data[:8]], 8
    while at < len(data) - 8:
        kind, length = struct.unpack_from("<BQ", data, at)
        body = data[at + 9 : at + 9 + length]
        if kind == 6:
            packed = lz4.frame.compress(body[40:])
            body = body[:28] + struct.pack("<I3sQ", 3, b"lz4", len(packed)) + packed
        records.append(struct.pack("<BQ", kind, len(body)) + body)
        at += 9 + length
    return b"".join(records) + data[-8:]


for kind, storage in [("db3", StoragePlugin.SQLITE3), ("mcap", StoragePlugin.MCAP)]:
    write(kind, storage)
    write(f"{kind}-file", storage, CompressionMode.FILE)
    write(f"{kind}-message", storage, CompressionMode.MESSAGE)
    Path(f"{kind}-split").mkdir()
    for part in range(12):
        write(f"{kind}{part}", storage, rows=ALL[part * len(ALL) // 12 : (part + 1) * len(ALL) // 12])
        next(Path(f"{kind}{part}").glob(f"*.{kind}")).rename(f"{kind}-split/run_{part}.{kind}")
write("mcap-zstd", StoragePlugin.MCAP, CompressionMode.STORAGE)
Path("lz4.mcap").write_bytes(with_lz4_chunks(Path("mcap/mcap.mcap").read_bytes()))
for name, size in [("large", 16 * 2**20), ("too-large", 16 * 2**20 + 1)]:
    write(name, StoragePlugin.SQLITE3, rows=[*ALL, (*ALL[-1][:3], ALL[-1][3].ljust(size, b"\0"))])
