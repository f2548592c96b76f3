package covey.estimation;

/** How well an estimator's sightings have agreed with it. */
public final class InnovationStatistics {
    private static final double SMOOTHING = 0.1;

    /** The residual is a running mean over the sightings that agreed, and the outlier's is that of the latest. */
    public record Totals(long agreements, long outliers, double residualMetres, double outlierMetres) {}

    private Totals totals = new Totals(0, 0, 0, 0);

    /** Counts a sighting, with the length of its residual. */
    public void note(double metres, boolean outlier) {
        totals = outlier
                ? new Totals(totals.agreements, totals.outliers + 1, totals.residualMetres, metres)
                : new Totals(
                        totals.agreements + 1,
                        totals.outliers,
                        totals.residualMetres + SMOOTHING * (metres - totals.residualMetres),
                        totals.outlierMetres);
    }

    public Totals totals() {
        return totals;
    }
}
