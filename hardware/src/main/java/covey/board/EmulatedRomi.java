package covey.board;

import covey.device.Battery;
import covey.device.Drive;
import covey.device.DriveCommand;
import covey.device.Motion;
import covey.device.Odometer;
import covey.fleet.Chassis;
import covey.fleet.HardwareConfig;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/** The Romi's control board, between the real driver and a simulated body. It is wired as the kit says. */
public final class EmulatedRomi implements Drive, Odometer, Battery {
    private static final int WPILIB_IDENTITY = 118;

    private final ByteBuffer memory =
            ByteBuffer.allocate(RomiBase.BATTERY_AND_ENCODERS + 8).order(ByteOrder.LITTLE_ENDIAN);
    private final HardwareConfig hardware;
    private final RomiBase driver;
    private double commandSeconds;
    private double beatSeconds = Double.NEGATIVE_INFINITY;

    /** The chassis is the one that the driver is told of. */
    public EmulatedRomi(HardwareConfig hardware, Chassis told) {
        this.hardware = hardware;
        memory.put(RomiBase.IDENTITY, (byte) WPILIB_IDENTITY);
        driver = new RomiBase(new Bus(), WPILIB_IDENTITY, hardware, told);
    }

    /** What the driver will next read. Its counters have 16 bits, and wrap. */
    public void sense(long leftCounts, long rightCounts, double batteryVolts) {
        memory.putShort(RomiBase.BATTERY_AND_ENCODERS, (short) Math.round(1000 * batteryVolts));
        memory.putShort(RomiBase.BATTERY_AND_ENCODERS + 4, (short)
                (hardware.sign(HardwareConfig.Part.LEFT_ENCODER) * leftCounts));
        memory.putShort(RomiBase.BATTERY_AND_ENCODERS + 6, (short)
                (hardware.sign(HardwareConfig.Part.RIGHT_ENCODER) * rightCounts));
    }

    /** What the motors get, if the board stops them this long after a heartbeat. */
    public DriveCommand.Wheels duty(double nowSeconds, double timeoutSeconds) {
        double share = nowSeconds < beatSeconds + timeoutSeconds ? 1.0 / RomiBase.FULL_POWER : 0;
        return new DriveCommand.Wheels(
                share * hardware.sign(HardwareConfig.Part.LEFT_MOTOR) * memory.getShort(RomiBase.MOTORS),
                -share * hardware.sign(HardwareConfig.Part.RIGHT_MOTOR) * memory.getShort(RomiBase.MOTORS + 2));
    }

    @Override
    public void command(double nowSeconds, DriveCommand command) {
        commandSeconds = nowSeconds;
        driver.command(nowSeconds, command);
    }

    @Override
    public @Nullable Motion read(double nowSeconds) {
        return driver.read(nowSeconds);
    }

    @Override
    public @Nullable Double volts(double nowSeconds) {
        return driver.volts(nowSeconds);
    }

    private final class Bus implements Registers {
        @Override
        public boolean write(int register, byte... data) {
            memory.put(register, data);
            beatSeconds = register == RomiBase.HEARTBEAT ? commandSeconds : beatSeconds;
            return true;
        }

        @Override
        public ByteBuffer read(int register, int length) {
            return memory.slice(register, length).order(ByteOrder.LITTLE_ENDIAN);
        }

        @Override
        public ByteBuffer readBytewise(int register, int length) {
            return read(register, length);
        }

        @Override
        public String place() {
            return "the emulated bus";
        }
    }
}
