"""ROS 2 topics over Cyclone DDS or Fast DDS. Every message's definition is that of the rosbags package."""

import ctypes as c
import subprocess
from functools import cache
from pathlib import Path

import numpy as np
from rosbags.interfaces import Nodetype
from rosbags.typesys import Stores, get_typestore

STORE = get_typestore(Stores.ROS2_JAZZY)
BASES = {
    "bool": ("boolean", c.c_bool),
    "uint8": ("octet", c.c_uint8),
    "int32": ("long", c.c_int32),
    "uint32": ("unsigned long", c.c_uint32),
    "float32": ("float", c.c_float),
    "float64": ("double", c.c_double),
    "string": ("string", c.c_char_p),
}


def fields(name):
    return STORE.fielddefs[name][1]


def message(name, given):
    """From nested dictionaries. What they leave out is zero."""
    values = {}
    for field, (kind, detail) in fields(name):
        if kind == Nodetype.NAME:
            values[field] = message(detail, given.get(field, {}))
        elif kind == Nodetype.BASE:
            values[field] = given.get(field, "" if detail[0] == "string" else 0)
        elif detail[0][0] == Nodetype.NAME:
            values[field] = [message(detail[0][1], each) for each in given.get(field, [])]
        else:
            values[field] = np.asarray(given.get(field, [0] * detail[1]), dtype=detail[0][1][0])
    return STORE.types[name](**values)


def dds_name(name):
    return name.replace("/msg/", "::msg::dds_::") + "_"


class FastDds:
    def __init__(self, names):
        source = Path(__file__).with_name("fast_dds.cpp")
        subprocess.run(["g++", "-shared", "-fPIC", "-o", "fast_dds.so", source, "-lfastrtps", "-lfastcdr"], check=True)
        self.dds = c.CDLL("./fast_dds.so")
        self.dds.make_writer.restype = self.dds.make_reader.restype = c.c_void_p
        self.dds.put.argtypes = [c.c_void_p, c.c_char_p, c.c_int]

    def publisher(self, topic, name, reliable, latched=False):
        writer = c.c_void_p(self.dds.make_writer(f"rt{topic}".encode(), dds_name(name).encode(), reliable, latched))

        def publish(**given):
            data = bytes(STORE.serialize_cdr(message(name, given), name))
            self.dds.put(writer, data, len(data))

        return publish

    def subscriber(self, topic, name):
        reader = c.c_void_p(self.dds.make_reader(f"rt{topic}".encode(), dds_name(name).encode()))
        room = c.create_string_buffer(4096)

        def take():
            size = self.dds.take(reader, room, len(room))
            return STORE.deserialize_cdr(room.raw[:size], name) if size else None

        return take


class Sequence(c.Structure):
    _fields_ = [("maximum", c.c_uint32), ("length", c.c_uint32), ("buffer", c.c_void_p), ("release", c.c_bool)]


def declare(name, declared):
    """Adds a type's IDL, after that of the types within it."""
    members = []
    for field, (kind, detail) in fields(name):
        if kind == Nodetype.NAME:
            declare(detail, declared)
            members.append(f"::{dds_name(detail)} {field}_;")
        elif kind == Nodetype.BASE:
            members.append(f"{BASES[detail[0]][0]} {field}_;")
        else:
            base = BASES[detail[0][1][0]][0]
            members.append(f"{base} {field}_[{detail[1]}];" if kind == Nodetype.ARRAY else f"sequence<{base}> {field}_;")
    package, _, short = name.split("/")
    body = " ".join(members)
    declared[name] = f"module {package} {{ module msg {{ module dds_ {{ @final struct {short}_ {{ {body} }}; }}; }}; }};"


@cache
def structure(name):
    def member(kind, detail):
        if kind == Nodetype.NAME:
            return structure(detail)
        if kind == Nodetype.BASE:
            return BASES[detail[0]][1]
        return BASES[detail[0][1][0]][1] * detail[1] if kind == Nodetype.ARRAY else Sequence

    return type("Sample", (c.Structure,), {"_fields_": [(field, member(*shape)) for field, shape in fields(name)]})


def fill(sample, name, source):
    for field, (kind, detail) in fields(name):
        value = getattr(source, field)
        if kind == Nodetype.NAME:
            fill(getattr(sample, field), detail, value)
        elif kind == Nodetype.BASE:
            setattr(sample, field, value.encode() if isinstance(value, str) else value)
        elif kind == Nodetype.ARRAY:
            getattr(sample, field)[:] = value.tolist()
        else:
            setattr(sample, field, Sequence(len(value), len(value), value.ctypes.data, False))
    return sample


class Cyclone:
    def __init__(self, names):
        declared = {}
        for name in names:
            declare(name, declared)
        Path("ros.idl").write_text("\n".join(declared.values()) + "\n")
        # Like ROS's own binding, it announces no type information.
        subprocess.run(["idlc", "-t", "ros.idl"], check=True)
        subprocess.run(["gcc", "-shared", "-fPIC", "-o", "ros.so", "ros.c", "-Wl,--no-as-needed", "-lddsc"], check=True)
        self.dds = c.CDLL("./ros.so")
        self.dds.dds_create_qos.restype = c.c_void_p
        self.participant = self.dds.dds_create_participant(0, None, None)

    def endpoint(self, create, topic, name, reliable):
        descriptor = c.c_char.in_dll(self.dds, dds_name(name).replace("::", "_") + "_desc")
        entity = self.dds.dds_create_topic(self.participant, c.byref(descriptor), f"rt{topic}".encode(), None, None)
        qos = c.c_void_p(self.dds.dds_create_qos())
        self.dds.dds_qset_reliability(qos, int(reliable), c.c_int64(0))
        self.dds.dds_qset_history(qos, 0, 10)
        return create(self.participant, entity, qos, None)

    def publisher(self, topic, name, reliable):
        writer = self.endpoint(self.dds.dds_create_writer, topic, name, reliable)

        def publish(**given):
            source = message(name, given)
            self.dds.dds_write(writer, c.byref(fill(structure(name)(), name, source)))

        return publish

    def subscriber(self, topic, name):
        reader = self.endpoint(self.dds.dds_create_reader, topic, name, True)
        sample = structure(name)()
        info = c.create_string_buffer(128)

        def take():
            taken = self.dds.dds_take(reader, c.byref(c.pointer(sample)), info, c.c_size_t(1), 1)
            return sample if taken == 1 and info.raw[12] else None

        return take
