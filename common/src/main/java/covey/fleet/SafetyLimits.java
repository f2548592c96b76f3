package covey.fleet;

import covey.input.Numbers;
import covey.input.Section;

/** When a robot stops by itself. */
public record SafetyLimits(double leaseSeconds, double staleSeconds, double maxStdMetres, double minVolts) {
    static SafetyLimits read(Section file, Model model) {
        Section given = file.section("safety", "lease_s", "stale_s", "max_std_m", "min_volts");
        // The Romi's own firmware locks its motors at 5.55 V.
        return new SafetyLimits(
                given.between("lease_s", 0.2, 10, 0.5),
                given.between("stale_s", 0.1, 10, 0.5),
                given.positive("max_std_m", model == Model.ROMI ? 0.4 : Numbers.LARGEST),
                given.atLeastZero("min_volts", 5.8));
    }
}
