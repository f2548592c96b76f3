package covey.estimation;

import covey.estimation.integrity.Thresholds;
import covey.fleet.Sensing;
import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Sighting;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Finds how much older the camera's frames are than the robot was told. While a robot turns on the spot, its targets cross the view as fast as it
 * turned when the frames were really taken, so each change in its rate of turn shows the delay.
 */
public final class CameraDelay {
    /** The delays that are tried, from a little early to as late as a fleet file may say. */
    private static final double STEP_SECONDS = 0.02;

    private static final int EARLY_STEPS = 4;
    private static final int STEPS = 26;

    /** Between frames that are farther apart, targets move too much by themselves. */
    private static final double MOST_GAP_SECONDS = 0.3;

    private static final double ON_THE_SPOT_METRES = 0.01;

    /** What a target's own motion and the lens add to the change in a bearing. */
    private static final double LEAST_STD_RADIANS = 0.015;

    /** An outlier counts as this many standard deviations, whatever the delay. */
    private static final double MOST_STDS = 3;

    /** Each frame's weight falls by this with each later one, so that a delay that changes is followed. */
    private static final double KEPT = 0.995;

    private final double variance;
    private final double[] costs = new double[STEPS];
    private List<Sighting> last = List.of();
    private double lastSeconds;
    private double extraSeconds;

    public CameraDelay(Sensing.Sight sight) {
        variance =
                2 * sight.bearingNoiseRadians() * sight.bearingNoiseRadians() + LEAST_STD_RADIANS * LEAST_STD_RADIANS;
    }

    public void see(List<Sighting> frame, Odometry odometry, double nowSeconds) {
        if (frame.isEmpty()) {
            return;
        }
        double takenSeconds = nowSeconds - frame.get(0).ageSeconds();
        Pose earlier = odometry.at(takenSeconds - STEPS * STEP_SECONDS);
        if (takenSeconds - lastSeconds < MOST_GAP_SECONDS
                && !earlier.heading().equals(odometry.latest().heading())
                && earlier.position().distanceTo(odometry.latest().position()) < ON_THE_SPOT_METRES) {
            weigh(seenTurns(frame), odometry, takenSeconds);
        }
        last = frame;
        lastSeconds = takenSeconds;
    }

    private List<Double> seenTurns(List<Sighting> frame) {
        List<Double> turns = new ArrayList<>();
        for (Sighting now : frame) {
            for (Sighting before : last) {
                if (now.target().equals(before.target()) && now.hasBearing()) {
                    turns.add(Rotation.toward(before.direction())
                            .minus(Rotation.toward(now.direction()))
                            .radians());
                }
            }
        }
        Collections.sort(turns);
        return turns;
    }

    private void weigh(List<Double> seenTurns, Odometry odometry, double takenSeconds) {
        if (seenTurns.isEmpty()) {
            return;
        }
        int best = EARLY_STEPS;
        for (int step = 0; step < STEPS; step++) {
            double seconds = (step - EARLY_STEPS) * STEP_SECONDS;
            double miss = seenTurns.get(seenTurns.size() / 2)
                    - odometry.at(takenSeconds - seconds)
                            .heading()
                            .minus(odometry.at(lastSeconds - seconds).heading())
                            .radians();
            costs[step] = KEPT * costs[step] + Math.min(MOST_STDS * MOST_STDS, miss * miss / variance);
        }
        for (int step = 0; step < STEPS; step++) {
            best = costs[step] < costs[best] ? step : best;
        }
        extraSeconds = costs[EARLY_STEPS] - costs[best] > Thresholds.limit(2) ? (best - EARLY_STEPS) * STEP_SECONDS : 0;
    }

    /** 0 unless the delay that it was told is ruled out. */
    public double extraSeconds() {
        return extraSeconds;
    }
}
