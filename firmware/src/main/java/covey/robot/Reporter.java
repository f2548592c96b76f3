package covey.robot;

import covey.estimation.Diagnosis;
import covey.estimation.PoseEstimator;
import covey.estimation.gossip.RandomizedGossip;
import covey.estimation.lidar.MapCheck;
import covey.geometry.Scalars;
import covey.geometry.Vector;
import covey.law.RecordedValues;
import covey.message.Estimate;
import covey.message.Location;
import covey.message.Telemetry;
import covey.message.UnlistedObstacles;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a robot tells the station of itself, and when. */
final class Reporter {
    private static final double BLINK_SECONDS = 5;

    /** The parts of the robot that a report draws on. */
    record Parts(
            SensorInput sensors,
            PoseEstimator estimator,
            @Nullable RandomizedGossip law,
            Exchange exchange,
            StationOrders orders,
            RecordedValues records,
            BatteryWatch battery) {}

    /** How far a wheeled robot has got with locating, and with its journey. {@link Telemetry} describes each part. */
    record Progress(
            @Nullable Location location,
            @Nullable String locationNote,
            @Nullable String blockedBy,
            boolean atHome) {
        static final Progress NONE = new Progress(null, null, null, false);
    }

    /** The devices' part of {@link Telemetry.Health}. */
    record DeviceHealth(
            @Nullable String sensorFault,
            @Nullable List<String> selfTest,
            @Nullable Double framesPerSecond,
            @Nullable List<String> sees,
            @Nullable UnlistedObstacles unlisted,
            List<Vector> remembered) {}

    private final String id;
    private final String boot;
    private final Parts parts;
    private final PeriodicTimer reports;
    private final PeriodicTimer healthReports = new PeriodicTimer(1);
    private @Nullable String warning;
    private long dropped;
    private Estimate lastFinite;
    private double blinkSeconds = Double.NEGATIVE_INFINITY;

    Reporter(String id, String boot, PeriodicTimer reports, Parts parts) {
        this.id = id;
        this.boot = boot;
        this.reports = reports;
        this.parts = parts;
        lastFinite = parts.estimator.estimate();
    }

    void noteWarning(@Nullable String latest) {
        warning = latest;
    }

    void noteDropped() {
        dropped++;
    }

    void blink(double nowSeconds) {
        blinkSeconds = nowSeconds;
    }

    boolean isBlinking(double nowSeconds) {
        return nowSeconds < blinkSeconds + BLINK_SECONDS;
    }

    /** A change of state or of its reason does not wait for the period. */
    boolean isDue(Mode before, Mode now, double nowSeconds) {
        return reports.isDue(nowSeconds)
                || now.state() != before.state()
                || !Objects.equals(now.reason(), before.reason());
    }

    Telemetry telemetry(
            Mode mode, Estimate estimate, Progress progress, Supplier<DeviceHealth> devices, double nowSeconds) {
        // The station drops a report that holds anything but numbers, and must hear why this robot has stopped.
        lastFinite = estimate.isFinite() ? estimate : lastFinite;
        return new Telemetry(
                id,
                boot,
                Math.floor(1000 * nowSeconds) / 1000,
                lastFinite,
                mode.state(),
                mode.reason(),
                mode.latchedStop(),
                parts.orders.ordersStamp(),
                parts.orders.goalStamp(),
                parts.exchange.completed(),
                parts.exchange.partner(),
                healthReports.isDue(nowSeconds) ? health(devices.get(), nowSeconds) : null,
                progress.location,
                progress.locationNote,
                progress.blockedBy,
                parts.records.takeUnreported(),
                mode.pauseCause(),
                parts.law == null ? null : parts.law.messages(),
                progress.atHome ? true : null);
    }

    private Telemetry.Health health(DeviceHealth devices, double nowSeconds) {
        Diagnosis found = parts.estimator.diagnosis();
        Map<String, String> faults = faults(found);
        Set<String> suspects = new TreeSet<>(found.suspects());
        suspects.addAll(faults.keySet());
        Map<String, Double> biases = new LinkedHashMap<>();
        found.biases()
                .forEach((bias, value) -> biases.put(bias.name().toLowerCase(Locale.ROOT), Scalars.rounded(value, 5)));
        return new Telemetry.Health(
                parts.battery.volts(),
                devices.sensorFault,
                devices.selfTest,
                dropped + parts.exchange.malformed(),
                found.outliers(),
                found.relocations(),
                List.copyOf(suspects),
                parts.exchange.qualities(),
                warning,
                devices.framesPerSecond,
                devices.sees,
                biases.isEmpty() ? null : biases,
                isBlinking(nowSeconds) ? true : null,
                faults.isEmpty() ? null : faults,
                found.frameChecked(),
                devices.unlisted,
                found.scanFit() == null ? null : Scalars.rounded(found.scanFit(), 3),
                devices.remembered.isEmpty() ? null : devices.remembered);
    }

    /** A sentence for each landmark that is out of place, and one for the robot's own sensors. */
    private Map<String, String> faults(Diagnosis found) {
        Map<String, String> faults = new TreeMap<>();
        found.displaced()
                .forEach((landmark, at) -> faults.put(
                        landmark,
                        landmark + " stands near " + at.rounded(1)
                                + ", not where the fleet file says: put it back, or correct its 'at'"));
        if (found.suspects().contains(MapCheck.NAME)) {
            faults.put(
                    MapCheck.NAME,
                    "the map does not fit what " + id
                            + " sees, and is set aside: make the map again, or check the lidar's place and turn");
        }
        List<String> own = Stream.concat(parts.sensors.faults().stream(), found.sensorFaults().stream())
                .toList();
        if (!own.isEmpty()) {
            faults.put(id, id + "'s " + String.join("; its ", own));
        }
        return faults;
    }
}
