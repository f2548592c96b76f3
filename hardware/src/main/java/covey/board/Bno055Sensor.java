package covey.board;

import static java.util.Objects.requireNonNullElse;

import covey.device.HeadingSensor;
import covey.device.SelfDiagnosing;
import covey.device.Tilt;
import covey.geometry.Rotation;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** The Bosch BNO055, as a gyro or a compass. Setting it up never waits, so one that is plugged back holds nothing up. */
final class Bno055Sensor implements HeadingSensor, SelfDiagnosing {
    private static final int CHIP_ID = 0x00;
    private static final byte BNO055 = (byte) 0xA0;
    private static final int HEADING = 0x1A;
    private static final int CALIBRATION = 0x35;
    private static final int SYSTEM = 0xC0;
    private static final int GYRO_AND_MAGNETOMETER = 0x33;
    private static final int UNITS = 0x3B;
    private static final int MODE = 0x3D;
    private static final byte CONFIGURING = 0x00;
    private static final byte WITHOUT_MAGNETOMETER = 0x08;
    private static final byte WITH_MAGNETOMETER = 0x0C;
    private static final int STEPS_PER_DEGREE = 16;
    private static final double MODE_CHANGE_SECONDS = 0.03;
    private static final double OUTPUT_SECONDS = 0.01;

    /** Long enough for the robot to know that readings before and after have no common zero. */
    private static final double RETRY_SECONDS = 0.3;

    private enum Stage {
        ABSENT,
        CONFIGURING,
        RUNNING
    }

    private final I2cDevice registers;
    private final @Nullable Rotation north;
    private final int sign;
    private final byte mode;
    private boolean knowsNorth;
    private boolean tilted;
    private Stage stage = Stage.ABSENT;
    private double dueSeconds = Double.NEGATIVE_INFINITY;
    private @Nullable String trouble;

    Bno055Sensor(I2cDevice registers, @Nullable Rotation north, int sign) {
        this.registers = registers;
        this.north = north;
        this.sign = sign;
        mode = north == null ? WITHOUT_MAGNETOMETER : WITH_MAGNETOMETER;
    }

    @Override
    public @Nullable Rotation read(double nowSeconds) {
        if (nowSeconds < dueSeconds) {
            return null;
        }
        if (stage == Stage.RUNNING) {
            dueSeconds = nowSeconds + OUTPUT_SECONDS;
            return heading(nowSeconds);
        }
        dueSeconds = nowSeconds + MODE_CHANGE_SECONDS;
        if (stage == Stage.ABSENT && holds(CHIP_ID, BNO055) && registers.write(MODE, CONFIGURING)) {
            stage = Stage.CONFIGURING;
        } else if (stage == Stage.CONFIGURING && registers.write(UNITS, (byte) 0) && registers.write(MODE, mode)) {
            stage = Stage.RUNNING;
        } else {
            lose(nowSeconds);
        }
        return null;
    }

    private @Nullable Rotation heading(double nowSeconds) {
        ByteBuffer angle = registers.read(HEADING, 6);
        ByteBuffer status = registers.read(CALIBRATION, MODE - CALIBRATION + 1);
        // After a brownout it answers as before, but is back in its configuring mode and reads zero.
        if (angle == null || status == null || (status.get(MODE - CALIBRATION) & 0x0F) != mode) {
            lose(nowSeconds);
            return null;
        }
        // Its heading counts from wherever it started until the system level first rises. That level dips again in
        // normal use.
        knowsNorth |= (status.get(0) & GYRO_AND_MAGNETOMETER) == GYRO_AND_MAGNETOMETER && (status.get(0) & SYSTEM) != 0;
        trouble = north != null && !knowsNorth
                ? "the BNO055's compass is not calibrated: leave the robot still for a moment, then wave it in a figure of eight"
                : null;
        int steps = angle.getShort();
        tilted = Tilt.isExcessive(
                (double) angle.getShort(2) / STEPS_PER_DEGREE, (double) angle.getShort(4) / STEPS_PER_DEGREE);
        return trouble != null || steps < 0 || steps > 360 * STEPS_PER_DEGREE
                ? null
                : requireNonNullElse(north, Rotation.NONE)
                        .minus(Rotation.ofDegrees((double) sign * steps / STEPS_PER_DEGREE));
    }

    private boolean holds(int register, byte value) {
        ByteBuffer answer = registers.read(register, 1);
        return answer != null && answer.get() == value;
    }

    private void lose(double nowSeconds) {
        knowsNorth = false;
        tilted = false;
        stage = Stage.ABSENT;
        dueSeconds = nowSeconds + RETRY_SECONDS;
        trouble = "the BNO055 does not answer on " + registers.place();
    }

    @Override
    public @Nullable String trouble() {
        return trouble;
    }

    @Override
    public boolean isTilted() {
        return tilted;
    }
}
