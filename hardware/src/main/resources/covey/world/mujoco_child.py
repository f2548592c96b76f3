"""Physics and pixels for `covey sim --engine mujoco`. It knows nothing else of Covey.

Each request on standard input is a line of JSON: a method of `Scene` and its arguments.
Each answer is a line of JSON, and is followed by as many raw bytes as its `bytes` says.
"""

from __future__ import annotations

import io
import json
import math
import os
import signal
import sys
from typing import Any

Answer = tuple[dict[str, Any], bytes]

# Whatever a library prints must not pass for an answer.
ANSWERS = os.fdopen(os.dup(1), "wb")
os.dup2(2, 1)
# Ctrl-C reaches the whole group. The parent then finishes the run, and needs us for that.
signal.signal(signal.SIGINT, signal.SIG_IGN)


def send(fields: dict[str, Any], raw: bytes = b"") -> None:
    ANSWERS.write(json.dumps({**fields, "bytes": len(raw)}).encode() + b"\n" + raw)
    ANSWERS.flush()


try:
    import mujoco
    import numpy as np
    from PIL import Image, ImageDraw

    CONTEXT = mujoco.GLContext(16, 16)
    CONTEXT.make_current()
except Exception as error:  # Each OpenGL back end fails in a way of its own.
    absent = isinstance(error, ModuleNotFoundError)
    send({"missing" if absent else "blind": str(error)})
    sys.exit(2)

FLOOR = 0
TAG_GROUP = 1
SOLID_GROUP = 2
SCANNED_GROUP = 4
LIDAR_HEIGHT_METRES = 0.17
NO_ECHO_METRES = 1000.0
SETTLE_SECONDS = 1
WINDOW_MARGIN_PIXELS = 12
FILM_HEIGHT_PIXELS = 306
FILM_VIEW_PIXELS = 544
MOST_FILM_FRAMES = 400


def tag_texture(cells: str) -> bytes:
    """A printed tag with its white margin. No ink is quite black."""
    side = math.isqrt(len(cells))
    levels = np.array([25 if cell == "1" else 245 for cell in cells], np.uint8).reshape(side, side)
    card = np.pad(levels, 1, constant_values=245).repeat(32, 0).repeat(32, 1)
    png = io.BytesIO()
    Image.fromarray(card).convert("RGB").save(png, "PNG")
    return png.getvalue()


class Scene:
    """A model in motion, and its cameras."""

    def __init__(self) -> None:
        self.model: Any = None
        self.data: Any = None
        self.context: Any = None
        self.frames: list[Image.Image] = []
        self.frames_offered = 0
        self.frame_stride = 1

    def load(self, xml: str, tags: dict[str, str]) -> Answer:
        """Takes a new model with the same robots, which go on as they were."""
        before = self.data
        assets = {f"{name}.png": tag_texture(cells) for name, cells in tags.items()}
        self.model = model = mujoco.MjModel.from_xml_string(xml, assets)
        self.data = mujoco.MjData(model)
        if before is not None:
            self.data.qpos[:] = before.qpos
            self.data.qvel[:] = before.qvel
        self.count = model.nu // 2
        self.tyres = [model.geom(f"tyre{robot}_{side}").id for robot in range(self.count) for side in (0, 1)]
        self.grips = model.geom_friction[self.tyres, 0].copy()
        self.robots = {model.body(f"robot{robot}").id: robot for robot in range(self.count)}
        self.tags = np.flatnonzero(model.geom_group == TAG_GROUP)
        self.scene = mujoco.MjvScene(model, model.ngeom + 10)
        self.scene.flags[mujoco.mjtRndFlag.mjRND_SHADOW] = False
        self.scene.flags[mujoco.mjtRndFlag.mjRND_REFLECTION] = False
        self.options = mujoco.MjvOption()
        model.vis.global_.offwidth = model.vis.global_.offheight = 16
        if self.context is not None:
            self.context.free()
        self.context = mujoco.MjrContext(model, mujoco.mjtFontScale.mjFONTSCALE_50)
        if before is None:
            self.settle()
        return {}, b""

    def settle(self) -> None:
        """Lets the robots down on their wheels and casters before the clock starts."""
        starts = self.states()
        mujoco.mj_step(self.model, self.data, round(SETTLE_SECONDS / self.model.opt.timestep))
        self.data.qpos.reshape(self.count, -1)[:, 7:] = 0
        self.data.qvel[:] = 0
        for robot, start in enumerate(starts):
            self.place(robot, *start[:3])

    def states(self) -> list[list[float]]:
        """Each robot's x, y and yaw, its wheels' angles, and their rates."""
        rows = np.hstack([self.data.qpos.reshape(self.count, -1), self.data.qvel.reshape(self.count, -1)[:, 6:]])
        return [
            [x, y, math.atan2(2 * (w * k + i * j), 1 - 2 * (j * j + k * k)), *wheels]
            for x, y, _, w, i, j, k, *wheels in rows.tolist()
        ]

    def step(self, count: int, inputs: list[list[float]], walkers: list[list[float]]) -> Answer:
        """Each robot's inputs are two voltages and two shares of grip. Each walker is this far from where it began."""
        self.data.mocap_pos[:, :2] = np.reshape(walkers, (-1, 2))
        model, data = self.model, self.data
        given = np.array(inputs)
        data.ctrl[:] = given[:, :2].ravel()
        model.geom_friction[self.tyres, 0] = np.maximum(1e-3, self.grips * given[:, 2:].ravel())
        contacts = {}
        for _ in range(count):
            mujoco.mj_step(model, data)
            pairs = data.contact.geom
            for index in np.flatnonzero(pairs.min(axis=1) != FLOOR) if data.ncon else ():
                for own, other in (pairs[index], pairs[index][::-1]):
                    robot = self.robots.get(model.geom_bodyid[own])
                    if robot is not None:
                        contacts[own, other] = [robot, model.geom(other).name, *data.contact.pos[index][:2]]
        if data.warning[mujoco.mjtWarning.mjWARN_BADQACC].number:
            raise ArithmeticError("the physics became unstable; do robots overlap?")
        return {"robots": self.states(), "contacts": list(contacts.values())}, b""

    def place(self, robot: int, x: float, y: float, yaw: float) -> Answer:
        """It keeps its height and its tilt."""
        joint = self.data.joint(f"robot{robot}")
        half = (yaw - self.states()[robot][2]) / 2
        mujoco.mju_mulQuat(joint.qpos[3:], np.array([math.cos(half), 0, 0, math.sin(half)]), joint.qpos[3:].copy())
        joint.qpos[:2] = x, y
        joint.qvel[:] = 0
        return {}, b""

    def scan(self, robot: int, beams: list[list[float]]) -> Answer:
        """How far each beam goes before it meets something. A beam is an origin, a way and a slope."""
        mujoco.mj_kinematics(self.model, self.data)
        seen = np.isin(np.arange(mujoco.mjNGROUP), (SOLID_GROUP, SCANNED_GROUP)).astype(np.uint8)
        own, hit = self.model.body(f"robot{robot}").id, np.zeros(1, np.int32)
        up = self.data.xmat[own].reshape(3, 3)[:, 2]
        metres = []
        for x, y, way_x, way_y, slope in beams:
            way = np.array([way_x, way_y, slope - up[0] * way_x - up[1] * way_y])
            metres.append(mujoco.mj_ray(self.model, self.data, np.array([x, y, LIDAR_HEIGHT_METRES]), way, seen, 1, own, hit))
        return {"metres": [each if each >= 0 else NO_ECHO_METRES for each in metres]}, b""

    def picture(self, robot: int, pinhole: list[float]) -> Answer:
        """In grey. Drawing is most of a run's cost, so only the part that may have tags in it is drawn."""
        fx, fy, half_width, half_height = pinhole
        camera = self.aim(f"robot{robot}")
        window = self.tag_window(camera, fx, fy, np.array([half_width, half_height]))
        if window is None:
            return {}, b""
        left, top, width, height = window
        for eye in self.scene.camera:
            near = eye.frustum_near
            eye.frustum_top, eye.frustum_bottom = -top / fy * near, -(top + height) / fy * near
            eye.frustum_center, eye.frustum_width = (left + width / 2) / fx * near, width / 2 / fx * near
        grey = self.draw(width, height).convert("L").tobytes()
        return {"window": window, "turn_rate": self.data.joint(f"robot{robot}").qvel[5]}, grey

    def aim(self, name: str) -> int:
        mujoco.mj_kinematics(self.model, self.data)
        mujoco.mj_comPos(self.model, self.data)
        mujoco.mj_camlight(self.model, self.data)
        camera = mujoco.MjvCamera()
        camera.type = mujoco.mjtCamera.mjCAMERA_FIXED
        camera.fixedcamid = self.model.camera(name).id
        mujoco.mjv_updateScene(self.model, self.data, self.options, None, camera, mujoco.mjtCatBit.mjCAT_ALL, self.scene)
        return int(camera.fixedcamid)

    def tag_window(self, camera: int, fx: float, fy: float, half: Any) -> list[int] | None:
        """Round every tag that faces the camera and reaches into its view: left, top, width and height, from the axis."""
        axes = self.data.geom_xmat[self.tags].reshape(-1, 3, 3)
        offsets = self.data.geom_xpos[self.tags] - self.data.cam_xpos[camera]
        square = np.array([[-1, -1, 0], [-1, 1, 0], [1, 1, 0], [1, -1, 0]]) * self.model.geom_size[self.tags, None]
        corners = (offsets[:, None] + square @ axes.transpose(0, 2, 1)) @ self.data.cam_xmat[camera].reshape(3, 3)
        depths = -corners[..., 2:]
        shown = ((offsets * axes[:, :, 2]).sum(axis=1) < 0) & (depths.min(axis=(1, 2)) > 0.01)
        pixels = corners[shown, :, :2] / depths[shown] * (fx, -fy)
        pixels = pixels[((pixels.max(axis=1) > -half) & (pixels.min(axis=1) < half)).all(axis=1)]
        if not len(pixels):
            return None
        least = np.maximum(-half, np.floor(pixels.min(axis=(0, 1))) - WINDOW_MARGIN_PIXELS)
        most = np.minimum(half, np.ceil(pixels.max(axis=(0, 1))) + WINDOW_MARGIN_PIXELS)
        return [int(value) for value in (*least, *(most - least))]

    def draw(self, width: int, height: int) -> Image.Image:
        if width > self.context.offWidth or height > self.context.offHeight:
            mujoco.mjr_resizeOffscreen(max(width, self.context.offWidth), max(height, self.context.offHeight), self.context)
        mujoco.mjr_setBuffer(mujoco.mjtFramebuffer.mjFB_OFFSCREEN, self.context)
        viewport = mujoco.MjrRect(0, 0, width, height)
        mujoco.mjr_render(viewport, self.scene, self.context)
        pixels = np.empty((height, width, 3), np.uint8)
        mujoco.mjr_readPixels(pixels, None, viewport, self.context)
        return Image.fromarray(pixels[::-1])

    def film(self, seconds: float, name: str) -> Answer:
        """Offers the video a frame. A long run keeps ever fewer, and so plays faster."""
        if self.frames_offered % self.frame_stride == 0:
            frame = Image.new("RGB", (FILM_HEIGHT_PIXELS + 4 + FILM_VIEW_PIXELS, FILM_HEIGHT_PIXELS), "white")
            self.aim("above")
            frame.paste(self.draw(FILM_HEIGHT_PIXELS, FILM_HEIGHT_PIXELS))
            self.aim("robot0")
            frame.paste(self.draw(FILM_VIEW_PIXELS, FILM_HEIGHT_PIXELS), (FILM_HEIGHT_PIXELS + 4, 0))
            label = f"Simulated, {seconds:.1f} s. What {name}, the first red robot, sees."
            ImageDraw.Draw(frame).text((FILM_HEIGHT_PIXELS + 12, 6), label, fill="black")
            self.frames.append(frame)
        self.frames_offered += 1
        if len(self.frames) > MOST_FILM_FRAMES:
            self.frames = self.frames[::2]
            self.frame_stride *= 2
        return {}, b""

    def gif(self) -> Answer:
        """One palette for all frames, so that what stands still is stored once."""
        samples = np.vstack([np.asarray(frame) for frame in self.frames[:: len(self.frames) // 8 + 1]])
        palette = Image.fromarray(samples).quantize(128, Image.Quantize.FASTOCTREE)
        first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in self.frames)
        file = io.BytesIO()
        durations = [100] * len(rest) + [1500]
        first.save(file, "GIF", save_all=True, append_images=rest, loop=0, duration=durations, comment="Simulated by Covey")
        return {}, file.getvalue()


def serve() -> None:
    """Until standard input closes, as it does when the parent dies."""
    scene = Scene()
    send({})
    for line in sys.stdin.buffer:
        operation, arguments = json.loads(line)
        send(*getattr(scene, operation)(**arguments))


serve()
