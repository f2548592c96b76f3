package covey.fleet.file;

import covey.fleet.Chassis;
import covey.fleet.Model;
import covey.fleet.SafetyLimits;
import covey.geometry.Scalars;
import covey.input.Section;
import covey.input.ValueType;

/** Reads {@code chassis} and {@code safety}. */
final class ChassisSection {
    static final double FULL_DUTY_SPEED =
            DeviceKeys.CHASSIS.defaultOf("full_duty_speed").number();

    private ChassisSection() {}

    static Chassis read(Section given) {
        if (given.has("full_duty_speed")) {
            given.get("full_duty_speed")
                    .as(ValueType.between(given.number("top_speed"), 10))
                    .number();
        }
        return read(given, FULL_DUTY_SPEED);
    }

    /** The usual speed at full duty grows for a chassis that drives faster than a Romi can. */
    static Chassis read(Section given, double usualFullDutySpeed) {
        double topSpeed = given.number("top_speed");
        return new Chassis(
                given.number("diameter_m"),
                given.has("scan_diameter_m") ? scanDiameterMetres(given) : null,
                given.number("track_m"),
                topSpeed,
                given.number("full_duty_speed", usualFullDutySpeed * Math.max(1, 1.5 * topSpeed / FULL_DUTY_SPEED)),
                given.number("acceleration"),
                given.number("motor_lag_s"),
                given.number("motor_mismatch"),
                Math.PI * given.number("wheel_diameter_m") / given.number("counts_per_turn"),
                given.number("timeout_s"));
    }

    static SafetyLimits safety(Section given, Model model) {
        return new SafetyLimits(
                given.number("lease_s"),
                given.number("stale_s"),
                given.number("max_std_m", model == Model.ROMI, Scalars.LARGEST),
                given.number("min_volts"));
    }

    static double scanDiameterMetres(Section given) {
        double bodyMetres = given.number("diameter_m");
        return given.optional("scan_diameter_m")
                .map(value -> value.as(ValueType.between(0.01, bodyMetres)).number())
                .orElse(bodyMetres);
    }
}
