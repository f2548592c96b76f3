package covey.reference;

import java.util.List;

/**
 * How far the sightings at each knot agree that the guess is wrong there. A robot that was moved sees every target out of place, but a
 * phantom or a moved landmark is one target, which alone would tear a loose track away. So the measure is the second largest residual.
 */
final class Corroboration {
    /** Squared Mahalanobis distances, by the knot's column. A knot has one sighting of each target. */
    private final double[] secondLargest;

    Corroboration(List<BearingRangeFactor> sightings, double[] values, Factor.Trust trust) {
        double[] largest = new double[values.length];
        secondLargest = new double[values.length];
        for (BearingRangeFactor sighting : sightings) {
            int column = sighting.from().column();
            double squared = BearingRangeFactor.mahalanobisSquared(sighting.residuals(values), trust);
            secondLargest[column] = Math.max(secondLargest[column], Math.min(largest[column], squared));
            largest[column] = Math.max(largest[column], squared);
        }
    }

    /** Loose only as far as the residuals at either end of the sighting bear out. */
    Factor.Trust trustIn(BearingRangeFactor sighting, Factor.Trust trust) {
        LeverArm to = sighting.to();
        double squared = Math.max(secondLargest[sighting.from().column()], to == null ? 0 : secondLargest[to.column()]);
        double looseness = Math.max(1, Math.min(trust.looseness(), squared / BearingRangeFactor.SCALE));
        return new Factor.Trust(looseness, trust.rangeNoise(), trust.bearingNoise());
    }
}
