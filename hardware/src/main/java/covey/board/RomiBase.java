package covey.board;

import static java.util.Objects.requireNonNullElse;

import covey.device.Battery;
import covey.device.DriveCommand;
import covey.device.Motion;
import covey.device.Panel;
import covey.device.SelfDiagnosing;
import covey.fleet.Chassis;
import covey.fleet.HardwareConfig;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/**
 * The Pololu Romi 32U4 with WPILib's firmware, which stops the motors a second after the last heartbeat. Only {@link
 * #command} beats, so a control loop that hangs stops them as surely as a process that dies.
 */
final class RomiBase implements Board.Base, Battery, SelfDiagnosing {
    static final int ADDRESS = 0x14;

    static final int IDENTITY = 2;
    static final int HEARTBEAT = 4;
    static final int MOTORS = 24;
    static final int BATTERY_AND_ENCODERS = 28;
    static final int FULL_POWER = 300;

    /** Messages can wake the robot far more often than the bus is worth reading. */
    private static final double LEAST_POLL_SECONDS = 0.004;

    /** On fresh alkaline cells, whatever the fleet file says. */
    private static final double FASTEST_SPEED = 0.9;

    private static final int JUMPS_TO_BELIEVE = 3;

    private record Counts(short left, short right, double seconds) {}

    private final Registers registers;
    private final int identity;
    private final HardwareConfig hardware;
    private final Chassis chassis;
    private volatile boolean identified;
    private @Nullable String trouble;
    private @Nullable Counts last;
    private @Nullable Double volts;
    private int jumps;

    RomiBase(Registers registers, int identity, HardwareConfig hardware, Chassis chassis) {
        this.registers = registers;
        this.identity = identity;
        this.hardware = hardware;
        this.chassis = chassis;
    }

    @Override
    public void command(double nowSeconds, DriveCommand command) {
        // Under another firmware these registers mean something else.
        if (!identified) {
            return;
        }
        DriveCommand.Wheels wheels = DriveCommand.wheelsOf(command);
        ByteBuffer motors = ByteBuffer.allocate(4)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putShort(power(hardware.sign(HardwareConfig.Part.LEFT_MOTOR) * wheels.leftDuty()))
                .putShort(power(-hardware.sign(HardwareConfig.Part.RIGHT_MOTOR) * wheels.rightDuty()));
        // No beat without a fresh command, or a failed write would keep the last one alive.
        if (registers.write(MOTORS, motors.array())) {
            registers.write(HEARTBEAT, (byte) 1);
        }
    }

    Panel panel(Panel wired) {
        return new RomiPanel(registers, () -> identified, wired);
    }

    private static short power(double duty) {
        return (short) Math.round(FULL_POWER * Math.max(-1, Math.min(1, duty)));
    }

    @Override
    public @Nullable Motion read(double nowSeconds) {
        if (last != null && nowSeconds - last.seconds < LEAST_POLL_SECONDS) {
            return Motion.ofWheels(0, 0, chassis.trackMetres());
        }
        // Pololu's and WPILib's own code read a byte at a time, so only that is known to work.
        ByteBuffer block = identified || identify() ? registers.readBytewise(BATTERY_AND_ENCODERS, 8) : null;
        if (block == null) {
            if (identified) {
                identified = false;
                trouble = silence();
            }
            return null;
        }
        Motion motion = advance(new Counts(block.getShort(4), block.getShort(6), nowSeconds));
        if (motion != null) {
            volts = Short.toUnsignedInt(block.getShort(0)) / 1000.0;
        }
        return motion;
    }

    private boolean identify() {
        ByteBuffer answer = registers.read(IDENTITY, 1);
        int found = answer == null ? -1 : Byte.toUnsignedInt(answer.get());
        identified = found == identity;
        trouble = identified
                ? null
                : found < 0 ? silence() : "the Romi's firmware has identity " + found + ", not WPILib's " + identity;
        return identified;
    }

    private String silence() {
        return "the Romi does not answer on " + registers.place();
    }

    /** The bus has no checksum. A jump that no wheel could make is a flipped bit or, if it stays, a base that has rebooted. */
    private @Nullable Motion advance(Counts now) {
        Counts before = requireNonNullElse(last, now);
        double left = (short) (now.left - before.left) * chassis.metresPerCount();
        double right = (short) (now.right - before.right) * chassis.metresPerCount();
        if (Math.max(Math.abs(left), Math.abs(right))
                > 2 * Math.max(FASTEST_SPEED, chassis.fullDutySpeed()) * (now.seconds - before.seconds + 0.02)) {
            last = ++jumps >= JUMPS_TO_BELIEVE ? now : last;
            return null;
        }
        jumps = 0;
        last = now;
        return Motion.ofWheels(
                hardware.sign(HardwareConfig.Part.LEFT_ENCODER) * left,
                hardware.sign(HardwareConfig.Part.RIGHT_ENCODER) * right,
                chassis.trackMetres());
    }

    @Override
    public @Nullable Double volts(double nowSeconds) {
        return volts;
    }

    @Override
    public @Nullable String trouble() {
        return trouble;
    }
}
