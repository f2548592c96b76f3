package covey.estimation.integrity;

import static java.util.Objects.requireNonNull;

import covey.estimation.RecentMap;
import covey.estimation.SensorError;
import covey.fleet.Rules;
import covey.geometry.Pose;
import covey.geometry.Scalars;
import covey.geometry.Vector;
import covey.law.Bias;
import covey.law.OdometryNoise;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The last seconds of constraints to each source, in the frame of dead reckoning, which drifts but never jumps. */
public final class ConstraintWindow {
    /** Longer than a turn on the spot takes. */
    static final double KEPT_SECONDS = 5;

    /** A source is judged by its constraints of this long. A shorter time notices a change sooner, and averages less noise away. */
    private static final double JUDGED_SECONDS = 1.5;

    private static final int MOST_TIES = 9;
    private static final int MOST_TRACKS = 48;

    /** The kinds of source, besides marks and the prediction. */
    public enum Kind {
        LANDMARK,
        /** A neighbour that this robot sees. */
        NEIGHBOUR,
        /** A neighbour that sees this robot, which says nothing of its heading. */
        WITNESS,
        FIX,
        /** It says nothing of the robot's position. */
        COMPASS;

        /** Whether it measures the pose itself, and so is believed without a second source. */
        boolean isInstrument() {
            return this == FIX || this == COMPASS;
        }

        /** Whether its agreeing shows that the prediction is right, and not only a part of it. */
        boolean bearsOut() {
            return this != WITNESS && this != COMPASS;
        }
    }

    record Key(String id, Kind kind) {}

    /** How far dead reckoning has come, all told. */
    private record Travel(double metres, double radians) {}

    /** The surprise is the squared Mahalanobis distance that the estimator found, or NaN. */
    private record Sample(PoseConstraint constraint, double surprise, double seconds, Travel travel) {}

    private final Rules rules;
    private final Map<Key, List<Sample>> tracks = new RecentMap<>(MOST_TRACKS);
    private Pose pose;
    private double metres;
    private double radians;

    public ConstraintWindow(Rules rules) {
        this.rules = rules;
        pose = Pose.origin(rules.dimension());
    }

    /** The robot has made this change of pose. */
    public void move(Pose change) {
        pose = pose.then(change);
        metres += change.position().norm();
        radians += Math.abs(change.heading().sin());
    }

    /** Its pose now, in the frame of the constraints. */
    public Pose pose() {
        return pose;
    }

    public void add(String id, Kind kind, PoseConstraint constraint, double surprise, double seconds) {
        List<Sample> track = tracks.computeIfAbsent(new Key(id, kind), key -> new ArrayList<>());
        // A sighting whose exchange was lost is offered again, and so arrives after later ones.
        int index = track.size();
        while (index > 0 && track.get(index - 1).seconds > seconds) {
            index--;
        }
        track.add(index, new Sample(constraint, surprise, seconds, new Travel(metres, radians)));
        double latestSeconds = track.get(track.size() - 1).seconds;
        // A source that is seldom seen keeps enough constraints to be judged by.
        while (track.size() > MOST_TIES
                || track.get(0).seconds
                        < latestSeconds
                                - (track.size() > Thresholds.LEAST_SIGHTINGS ? JUDGED_SECONDS : KEPT_SECONDS / 2)) {
            track.remove(0);
        }
    }

    Set<Key> keys() {
        return tracks.keySet();
    }

    int count(Key key) {
        return track(key).size();
    }

    double firstSeconds(Key key) {
        return track(key).get(0).seconds;
    }

    double lastSeconds(Key key) {
        return track(key).get(count(key) - 1).seconds;
    }

    boolean isMostlySurprising(Key key, double limit) {
        int surprising = 0;
        for (Sample sample : track(key)) {
            surprising += sample.surprise > limit ? 1 : 0;
        }
        return 2 * surprising > count(key);
    }

    double medianSeconds(Key key) {
        return medoid(track(key)).seconds;
    }

    /** The one whose measurement is nearest to all the others'. */
    private static Sample medoid(List<Sample> samples) {
        List<Vector> summaries =
                samples.stream().map(sample -> sample.constraint.summary()).toList();
        int best = 0;
        double leastSum = Double.POSITIVE_INFINITY;
        for (int index = 0; index < samples.size(); index++) {
            double sum = 0;
            for (Vector other : summaries) {
                sum += other.distanceTo(summaries.get(index));
            }
            best = sum < leastSum ? index : best;
            leastSum = Math.min(leastSum, sum);
        }
        return samples.get(best);
    }

    private List<Sample> track(Key key) {
        return requireNonNull(tracks.get(key));
    }

    /** Each source that has been seen enough, in a frame in which the robot is now at this pose. */
    public List<Source> sources(Pose now, SensorError sensor, double trust, double nowSeconds) {
        return keys().stream()
                .filter(key -> count(key) >= Thresholds.LEAST_SIGHTINGS && lastSeconds(key) > nowSeconds - KEPT_SECONDS)
                .map(key -> new Source(
                        key.id,
                        List.of(median(key, Double.NEGATIVE_INFINITY, now, sensor, 0, nowSeconds)),
                        false,
                        trust))
                .toList();
    }

    /** The middle one of its constraints since then, to stand for them all, with an allowance for dead reckoning since. */
    PoseConstraint median(
            Key key, double sinceSeconds, Pose now, SensorError sensor, double placeMetres, double nowSeconds) {
        List<Sample> samples = track(key).stream()
                .filter(sample -> sample.seconds >= sinceSeconds)
                .toList();
        Sample middle = medoid(samples);
        double spanSeconds = samples.get(samples.size() - 1).seconds - samples.get(0).seconds;
        double independent = Math.min(
                samples.size(), 1 + spanSeconds / (2 * rules.sensing().sight().correlationSeconds() + 1e-9));

        double driven = metres - middle.travel.metres;
        double turned = radians - middle.travel.radians;
        double seconds = Math.max(0, nowSeconds - middle.seconds);
        OdometryNoise noise = OdometryNoise.of(rules, driven, turned, seconds, 0, 0);
        double headingVariance = noise.heading()
                + Scalars.square(Bias.TURN_GAIN.std(rules) * turned)
                + Scalars.square(Bias.VEER.std(rules) * driven)
                + Scalars.square(Bias.DRIFT.std(rules) * seconds);
        double placeVariance = noise.lengthwise()
                + noise.anywise()
                + (Scalars.square(Bias.PATH_GAIN.std(rules)) + headingVariance / 3) * Scalars.square(driven)
                + Scalars.square(middle.constraint.allowance().placeMetres())
                + Scalars.square(placeMetres);
        return middle.constraint.moved(
                now.then(Pose.origin(rules.dimension()).relativeTo(pose)),
                new PoseConstraint.Allowance(
                        Math.min(1, Math.PI / 2 / independent),
                        sensor,
                        Math.sqrt(placeVariance),
                        Math.sqrt(headingVariance)));
    }
}
