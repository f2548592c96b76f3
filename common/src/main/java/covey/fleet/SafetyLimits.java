package covey.fleet;

/** When a robot stops by itself. */
public record SafetyLimits(double leaseSeconds, double staleSeconds, double maxStdMetres, double minVolts) {}
