package covey.estimation;

/** How well an estimator's sightings have agreed with it. */
public final class InnovationStatistics {
    private static final double SMOOTHING = 0.1;

    private long outliers;
    private double residualMetres;

    /** Counts a sighting, with the length of its residual. */
    public void note(double metres, boolean outlier) {
        if (outlier) {
            outliers++;
        } else {
            residualMetres += SMOOTHING * (metres - residualMetres);
        }
    }

    public long outliers() {
        return outliers;
    }

    /** A running mean over the sightings that agreed. */
    public double residualMetres() {
        return residualMetres;
    }
}
