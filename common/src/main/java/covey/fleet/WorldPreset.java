package covey.fleet;

/** How far the simulated world departs from what the robots are told. */
public enum WorldPreset {
    AS_TOLD(0, 0),
    TYPICAL(1, 1),
    HARSH(2, 5);

    /** Multiplies the typical world's lasting errors. */
    private final double errors;

    /** Multiplies its rates of phantoms and stalls. */
    private final double mishaps;

    WorldPreset(double errors, double mishaps) {
        this.errors = errors;
        this.mishaps = mishaps;
    }

    public double errors() {
        return errors;
    }

    public double mishaps() {
        return mishaps;
    }
}
