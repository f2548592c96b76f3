package covey.emulation;

import covey.device.Devices;
import covey.device.DriveCommand;
import covey.device.Motion;
import covey.fleet.HardwareConfig;
import covey.fleet.RobotSpec;
import covey.world.World;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.DoubleSupplier;
import java.util.function.ToIntFunction;

/**
 * One robot's I2C devices and pins, after their makers' documents, moving a simulated body. It is spoken to in lines:
 * {@code w} and {@code r} for a transfer, {@code o} for an output, {@code p} for PWM and {@code i} for the inputs' edges.
 */
public final class Circuit {
    private static final double METRES_PER_COUNT = Math.PI * 0.07 / 1437.09;
    private static final double TRACK_METRES = 0.141;

    public final ByteBuffer romi = ByteBuffer.allocate(36)
            .order(ByteOrder.LITTLE_ENDIAN)
            .put(2, (byte) 118)
            .putShort(28, (short) 7600);
    public final ByteBuffer bno055 =
            ByteBuffer.allocate(0x80).order(ByteOrder.LITTLE_ENDIAN).put(0, (byte) 0xA0);
    public final Map<Integer, Boolean> outputs = new ConcurrentHashMap<>();
    public volatile boolean plugged = true;
    public volatile double heartbeatSeconds = Double.NEGATIVE_INFINITY;
    public volatile DriveCommand.Wheels power = new DriveCommand.Wheels(0, 0);

    /** Breaches of the bus's rules. */
    public final List<String> breaches = new CopyOnWriteArrayList<>();

    private final World world;
    private final RobotSpec robot;
    private final DoubleSupplier clock;
    private final double[] dutyPercent = new double[2];

    /** The Romi's start just short of wrapping. */
    private final double[] counts = {32_700, -32_700};

    private final StringBuilder edges = new StringBuilder();
    private final Map<Integer, Integer> offsets = new HashMap<>();
    private long writtenNanos;
    private final byte[] snapshot = new byte[36];
    private final double[] coasting = new double[2];
    private final int[] queued = new int[28];
    private double tickSeconds;
    private double startDegrees = Double.NaN;
    private boolean foundNorth;
    private double modeSeconds;

    public Circuit(World world, RobotSpec robot, DoubleSupplier clock) {
        this.world = world;
        this.robot = robot;
        this.clock = clock;
    }

    public synchronized String exchange(String line) {
        String[] words = line.split(" ");
        tick();
        switch (words[0]) {
            case "o" -> outputs.put(Integer.valueOf(words[1]), words[2].equals("1"));
            case "p" -> dutyPercent[Integer.parseInt(words[1])] = Double.parseDouble(words[2]);
            case "i" -> {
                String all = edges.toString();
                edges.setLength(0);
                Arrays.fill(queued, 0);
                return all;
            }
            default -> {
                return plugged ? transfer(words[0].equals("w"), Integer.parseInt(words[1]), words[2]) : "nak";
            }
        }
        return "";
    }

    private String transfer(boolean writes, int address, String argument) {
        ByteBuffer registers = address == 0x14 ? romi : bno055;
        if (address == 0x14
                && (System.nanoTime() - writtenNanos < 100_000
                        || (writes ? argument.length() > 2 * 17 : !argument.equals("1")))) {
            breaches.add("too soon or too long: " + argument);
        }

        if (!writes) {
            byte[] read = new byte[Integer.parseInt(argument)];
            (address == 0x14 ? ByteBuffer.wrap(snapshot) : registers).get(offsets.get(address), read);
            offsets.merge(address, read.length, Integer::sum);
            return HexFormat.of().formatHex(read);
        }
        byte[] data = HexFormat.of().parseHex(argument);
        offsets.put(address, (int) data[0]);
        if (address == 0x14) {
            writtenNanos = System.nanoTime();
            romi.get(0, snapshot);
        }
        if (address != 0x14 && data.length > 1) {
            if (clock.getAsDouble() - modeSeconds < 0.019
                    || (bno055.get(0x3D) != 0 && !(data[0] == 0x3D && data[1] == 0))) {
                breaches.add("the BNO055 is not ready to be configured: " + argument);
            }
            modeSeconds = data[0] == 0x3D ? clock.getAsDouble() : modeSeconds;
        }
        registers.put(data[0], data, 1, data.length - 1);
        return "";
    }

    /** The kernel queues 16 edges for a line, and drops the rest. */
    public synchronized void setInput(int pin, boolean high) {
        if (++queued[pin] <= 16) {
            edges.append(pin).append(high ? "+ " : "- ");
        }
    }

    public synchronized void tick() {
        double now = clock.getAsDouble();
        if (now - heartbeatSeconds > 1) {
            romi.putInt(24, 0);
        }
        if (romi.get(4) != 0) {
            heartbeatSeconds = now;
            romi.put(4, (byte) 0);
        }
        Devices body = world.devicesOf(robot.id());
        Motion moved = body.odometer().read(now);
        for (int wheel = 0; wheel < 2; wheel++) {
            long before = Math.round(counts[wheel]);
            counts[wheel] +=
                    (moved.pathMetres().x() + (wheel - 0.5) * TRACK_METRES * moved.turnRadians()) / METRES_PER_COUNT;
            romi.putShort(32 + 2 * wheel, (short) Math.round(counts[wheel]));
            if (robot.hardware().base() instanceof HardwareConfig.HBridge bridge) {
                stepEncoder(wheel == 0 ? bridge.left() : bridge.right(), before, Math.round(counts[wheel]));
            }
        }
        power = robot.hardware().base() instanceof HardwareConfig.HBridge bridge
                ? new DriveCommand.Wheels(bridgePower(bridge, bridge.left(), 0), bridgePower(bridge, bridge.right(), 1))
                : new DriveCommand.Wheels(romi.getShort(24) / 300.0, -romi.getShort(26) / 300.0);
        // A wheel that coasts slows by friction alone, here with a time constant of a second.
        for (int wheel = 0; wheel < 2; wheel++) {
            coasting[wheel] = isCoasting(wheel)
                    ? coasting[wheel] * Math.exp(tickSeconds - now)
                    : wheel == 0 ? power.leftDuty() : power.rightDuty();
        }
        tickSeconds = now;
        body.drive().command(now, new DriveCommand.Wheels(coasting[0], coasting[1]));
        double clockwise = -Math.toDegrees(body.heading().read(now).radians());
        // With its magnetometer, the heading counts from where it started until it first finds north.
        boolean configuring = bno055.get(0x3D) == 0;
        startDegrees = configuring || Double.isNaN(startDegrees) ? clockwise : startDegrees;
        foundNorth = !configuring && (foundNorth || (bno055.get(0x35) & 0xC0) != 0);
        clockwise -= bno055.get(0x3D) == 0x0C && !foundNorth ? startDegrees : 0;
        bno055.putShort(0x1A, (short) (bno055.get(0x3D) == 0 ? 0 : Math.floorMod(Math.round(16 * clockwise), 5760)));
    }

    private double bridgePower(HardwareConfig.HBridge bridge, HardwareConfig.WheelPins pins, int channel) {
        ToIntFunction<Integer> level = pin -> outputs.getOrDefault(pin, false) ? 1 : 0;
        return (bridge.standbyPin() == null ? 1 : level.applyAsInt(bridge.standbyPin()))
                * (level.applyAsInt(pins.in1()) - level.applyAsInt(pins.in2()))
                * dutyPercent[channel]
                / 100;
    }

    /** A bridge with no standby pin is an L298, whose outputs float while its enable is low. A TB6612 brakes then. */
    public synchronized boolean isCoasting(int wheel) {
        return robot.hardware().base() instanceof HardwareConfig.HBridge bridge
                && bridge.standbyPin() == null
                && dutyPercent[wheel] == 0;
    }

    /** Forwards, the channels go 00, 10, 11, 01. */
    private void stepEncoder(HardwareConfig.WheelPins pins, long from, long to) {
        for (long count = from; count != to; count += Long.signum(to - from)) {
            int boundary = Math.floorMod(to > from ? count : count - 1, 4);
            setInput(boundary % 2 == 0 ? pins.encoderA() : pins.encoderB(), (boundary < 2) == (to > from));
        }
    }

    public boolean isDriving() {
        return power.leftDuty() != 0 || power.rightDuty() != 0;
    }
}
