package covey.robot;

import covey.estimation.locating.Localizer;
import covey.fleet.RobotConfig;
import covey.message.Estimate;
import covey.message.Telemetry;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What a robot tells the station of itself, and when. */
final class Reporter {
    private static final double BLINK_SECONDS = 5;

    /** The parts of the robot that a report draws on. */
    record Parts(
            SensorInput sensors,
            Localizer localizer,
            Localization localization,
            Exchange exchange,
            StationOrders orders,
            ControllerCalls controller,
            Body body,
            BatteryWatch battery) {}

    private final String id;
    private final String boot;
    private final Parts parts;
    private final PeriodicTimer reports;
    private final PeriodicTimer healthReports = new PeriodicTimer(1);
    private @Nullable String warning;
    private long dropped;
    private Estimate lastFinite;
    private double blinkSeconds = Double.NEGATIVE_INFINITY;

    Reporter(RobotConfig config, String boot, Parts parts) {
        id = config.id();
        this.boot = boot;
        this.parts = parts;
        lastFinite = parts.localization.estimate();
        reports = new PeriodicTimer(config.rules().reportSeconds());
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

    Telemetry telemetry(Mode mode, double nowSeconds) {
        Estimate estimate = parts.body.forReport(parts.body.anticipate(parts.localization.estimate()));
        // The station drops a report that holds anything but numbers, and must hear why this robot has stopped.
        lastFinite = estimate.isFinite() ? estimate : lastFinite;
        Telemetry.Health health = healthReports.isDue(nowSeconds) ? health(nowSeconds) : null;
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
                health,
                parts.localizer.location(),
                parts.localizer.note(),
                parts.body.obstruction(),
                parts.controller.takeUnreported(),
                mode instanceof Mode.Paused paused ? paused.cause() : null);
    }

    private Telemetry.Health health(double nowSeconds) {
        Body.Health own = parts.body.health(nowSeconds);
        Map<String, String> faults = faults();
        Map<String, Double> biases = parts.localization.biases();
        return new Telemetry.Health(
                parts.battery.volts(),
                own.sensorFault(),
                own.selfTest(),
                dropped + parts.exchange.malformed(),
                parts.localization.totals().outliers(),
                parts.localization.relocations(),
                parts.localization.suspects(faults.keySet()),
                parts.exchange.qualities(),
                warning,
                own.framesPerSecond(),
                own.sees(),
                biases.isEmpty() ? null : biases,
                isBlinking(nowSeconds) ? true : null,
                faults.isEmpty() ? null : faults,
                parts.localizer.isFrameChecked(),
                own.unlisted());
    }

    private Map<String, String> faults() {
        return parts.localization.faults(parts.sensors.faults());
    }
}
