package covey.device;

import covey.geometry.Rotation;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One robot's devices: real, simulated or replayed.
 *
 * @param kind which of those, for the station to show
 * @param probed those that can go missing
 */
public record Devices(
        String kind,
        Drive drive,
        Odometer odometer,
        @Nullable HeadingSensor heading,
        @Nullable SightingSensor sight,
        @Nullable PositionFix fix,
        @Nullable Battery battery,
        @Nullable Panel panel,
        List<SelfDiagnosing> probed,
        @Nullable Lidar lidar) {
    public Devices(
            String kind,
            Drive drive,
            Odometer odometer,
            @Nullable HeadingSensor heading,
            @Nullable SightingSensor sight,
            @Nullable PositionFix fix,
            @Nullable Battery battery,
            @Nullable Panel panel,
            List<SelfDiagnosing> probed) {
        this(kind, drive, odometer, heading, sight, fix, battery, panel, probed, null);
    }

    /** Of a real robot that has none, for this reason. */
    public static Devices absent(String why) {
        return new Devices("real", (now, command) -> {}, now -> null, null, null, null, null, null, List.of(() -> why));
    }

    public Devices withSight(RelayedSight other) {
        return new Devices(
                kind,
                drive,
                odometer,
                heading,
                other,
                fix,
                battery,
                panel,
                Stream.concat(probed.stream(), Stream.of(other)).toList(),
                lidar);
    }

    /** Everything, for a step that the robot's own clock asked for. */
    public Readings readAll(double nowSeconds) {
        return new Readings(
                odometer.read(nowSeconds),
                readHeading(nowSeconds),
                sight == null ? null : sight.read(nowSeconds),
                fix == null ? null : fix.read(nowSeconds),
                battery == null ? null : battery.volts(nowSeconds),
                panel != null && panel.stopPressed(),
                trouble(),
                joined(SelfDiagnosing::warning),
                tilted(),
                lidar == null ? null : lidar.read(nowSeconds));
    }

    /** Just enough to answer a message from where the robot is now. */
    public Readings readMotion(double nowSeconds) {
        return new Readings(
                odometer.read(nowSeconds),
                readHeading(nowSeconds),
                null,
                null,
                null,
                false,
                trouble(),
                joined(SelfDiagnosing::warning),
                tilted());
    }

    private @Nullable Boolean tilted() {
        return (heading != null && heading.isTilted()) ? true : null;
    }

    private @Nullable Rotation readHeading(double nowSeconds) {
        return heading == null ? null : heading.read(nowSeconds);
    }

    public @Nullable String trouble() {
        return joined(SelfDiagnosing::trouble);
    }

    private @Nullable String joined(Function<SelfDiagnosing, @Nullable String> report) {
        String all = null;
        for (SelfDiagnosing device : probed) {
            String trouble = report.apply(device);
            all = trouble == null ? all : all == null ? trouble : all + "; " + trouble;
        }
        return all;
    }
}
