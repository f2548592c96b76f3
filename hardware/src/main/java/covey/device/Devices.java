package covey.device;

import covey.geometry.Rotation;
import org.jspecify.annotations.Nullable;

/**
 * One robot's devices: real, simulated or replayed.
 *
 * @param kind which of those, for the station to show
 */
public record Devices(
        String kind,
        Drive drive,
        Odometer odometer,
        @Nullable HeadingSensor heading,
        @Nullable SightingSensor sight,
        @Nullable PositionFix fix,
        @Nullable Battery battery) {
    /** Everything, for a step that the robot's own clock asked for. */
    public Readings readAll(double nowSeconds) {
        return new Readings(
                odometer.read(nowSeconds),
                readHeading(nowSeconds),
                sight == null ? null : sight.read(nowSeconds),
                fix == null ? null : fix.read(nowSeconds),
                battery == null ? null : battery.volts(nowSeconds));
    }

    /** Just enough to answer a message from where the robot is now. */
    public Readings readMotion(double nowSeconds) {
        return new Readings(odometer.read(nowSeconds), readHeading(nowSeconds), null, null, null);
    }

    private @Nullable Rotation readHeading(double nowSeconds) {
        return heading == null ? null : heading.read(nowSeconds);
    }
}
