package covey.estimation.locating;

import static java.util.Objects.requireNonNullElse;

import covey.estimation.RecentMap;
import covey.estimation.StampedSighting;
import covey.estimation.integrity.Thresholds;
import covey.fleet.Sensing;
import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Scalars;
import covey.geometry.Sighting;
import covey.geometry.Statistics;
import covey.geometry.Vector;
import covey.message.Locating;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;

/** What one robot sees while it turns on the spot, in the frame in which it began. Only what is seen twice in one place, longer apart than a phantom lasts, counts. */
final class Scanner {
    private static final int MOST_TARGETS = 12;

    /** Enough for several turns. Sightings that are closer in time than this have much the same error. */
    private static final int MOST_SIGHTINGS = 48;

    private static final double LEAST_GAP_SECONDS = 0.07;

    /** This share of the scale's uncertainty is left once turns have been compared, because wheels slip differently in each. */
    private static final double ROUGH_SHARE = 1.0 / 3;

    /** One sighting: its direction in the scan's frame, how far and how fast the robot had turned, and how long it had looked. */
    private record Sample(
            Vector direction,
            double metres,
            double turnedRadians,
            double turnRate,
            double seconds,
            double lookedSeconds) {}

    /** By what share turns are overmeasured. */
    private record Scale(double error, double std) {}

    private final Sensing.Sight sight;
    private final Pose origin;
    private final Map<String, List<Sample>> samples = new RecentMap<>(128);
    private final double firstScaleStd;
    private Map<String, List<Sample>> lasting = Map.of();
    private Scale roughScale;
    private Scale scale;
    private Rotation heading;
    private double turnedRadians;
    private double turnRate;
    private double sweptRadians;
    private double lookedSeconds;
    private boolean clockwise;

    /** The origin is the dead-reckoned pose at which it begins. */
    Scanner(Sensing sensing, Pose origin) {
        sight = sensing.sight();
        firstScaleStd = sensing.heading().source() == Sensing.HeadingSource.GYRO ? 0.01 : 0.06;
        roughScale = new Scale(0, firstScaleStd);
        scale = roughScale;
        this.origin = origin;
        heading = origin.heading();
    }

    /** Where a dead-reckoned pose is in the scan's frame. */
    Pose place(Pose reckoned) {
        return reckoned.relativeTo(origin).turned(-scale.error * turnedAt(reckoned));
    }

    private double turnedAt(Pose reckoned) {
        return turnedRadians + reckoned.heading().minus(heading).radians();
    }

    /** How well the heading of {@link #place} is known. */
    double headingStdRadians() {
        return Math.abs(turnedRadians) * scale.std;
    }

    /** How well the bearings of {@link #summarize} are known in the scan's frame. They were taken half way through its turns, on average. */
    double bearingStdRadians() {
        return headingStdRadians() / 2;
    }

    void advance(Pose reckoned, double seconds) {
        double radians = reckoned.heading().minus(heading).radians();
        turnedRadians += radians;
        turnRate += (radians - turnRate * seconds) / Math.max(0.1, seconds);
        sweptRadians += clockwise ? -radians : radians;
        heading = reckoned.heading();
        lookedSeconds += seconds;
        if (samples.isEmpty()) {
            clockwise = turnedRadians > (clockwise ? 0 : 2 * Math.PI);
        }
    }

    /** With nothing in sight to show the error in its turns, it turns back and forth, so that the error cancels. */
    boolean turnsClockwise() {
        return clockwise;
    }

    /** How many times it has had every direction in view. */
    int passes() {
        return sight.fieldOfViewRadians() >= 2 * Math.PI
                ? (int) (lookedSeconds / (0.6 * Thresholds.LASTING_SECONDS))
                : (int) ((Math.abs(sweptRadians) + sight.fieldOfViewRadians() / 2) / (2 * Math.PI));
    }

    private Sample sampleOf(StampedSighting stamped) {
        Pose from = stamped.reckoned().relativeTo(origin);
        Sighting sighting = stamped.sighting();
        Vector offset = sighting.offset();
        Vector point = offset == null ? null : from.toOuter(offset);
        return new Sample(
                point == null ? from.heading().rotate(sighting.direction()) : point.unit(),
                point == null ? requireNonNullElse(sighting.rangeMetres(), 0.0) : point.norm(),
                turnedAt(stamped.reckoned()),
                turnRate,
                stamped.takenSeconds(),
                lookedSeconds);
    }

    void see(StampedSighting stamped) {
        List<Sample> earlier = samples.computeIfAbsent(stamped.target(), target -> new ArrayList<>());
        if (earlier.isEmpty() || stamped.takenSeconds() > earlier.get(earlier.size() - 1).seconds + LEAST_GAP_SECONDS) {
            earlier.add(sampleOf(stamped));
        }
        if (earlier.size() > MOST_SIGHTINGS) {
            earlier.remove(0);
        }
    }

    /** The frames so far have turned out to be this much older than they seemed. */
    void retime(double seconds) {
        samples.values()
                .forEach(all -> all.replaceAll(old -> new Sample(
                        Rotation.ofRadians(-seconds * old.turnRate).rotate(old.direction),
                        old.metres,
                        old.turnedRadians,
                        old.turnRate,
                        old.seconds,
                        old.lookedSeconds)));
    }

    /** With room for a lens's errors, which change as the target crosses the view. */
    private boolean agree(Sample one, Sample other, Scale assumed) {
        double betweenRadians = other.turnedRadians - one.turnedRadians;
        return Rotation.ofRadians(assumed.error * betweenRadians)
                                .rotate(one.direction)
                                .distanceTo(other.direction)
                        < 0.08 + 4 * sight.bearingNoiseRadians() + 3 * assumed.std * Math.abs(betweenRadians)
                && Math.abs(one.metres - other.metres) <= sameMetres(sight, one.metres);
    }

    /** How far apart two sightings of one thing at this range may be. */
    static double sameMetres(Sensing.Sight sight, double rangeMetres) {
        return 0.03 + 0.08 * rangeMetres + 4 * sight.rangeStdMetres(rangeMetres);
    }

    /** Whether a sighting is of something that the scan found in that place. */
    boolean bearsOut(StampedSighting stamped) {
        Sample seen = sampleOf(stamped);
        List<Sample> group = lasting.getOrDefault(stamped.target(), List.of());
        return 2
                        * group.stream()
                                .filter(sample -> agree(sample, seen, roughScale))
                                .count()
                > group.size();
    }

    /** The nearest targets, as the sightings so far have them. */
    List<Locating.Seen> summarize() {
        roughScale = medianScale(groups(new Scale(0, firstScaleStd)).values());
        lasting = groups(roughScale);
        scale = fitScale();
        return lasting.entrySet().stream()
                .map(group -> new Locating.Seen(
                        group.getKey(),
                        Scalars.rounded(
                                directionOf(group.getValue()).radians()
                                        - scale.error * mean(group.getValue(), Sample::turnedRadians),
                                3),
                        sight.ranges() ? Scalars.rounded(mean(group.getValue(), Sample::metres), 3) : null))
                .sorted(Comparator.comparingDouble(seen -> requireNonNullElse(seen.rangeMetres(), 0.0)))
                .limit(MOST_TARGETS)
                .toList();
    }

    /** Each target's largest group of sightings that agree and have lasted. */
    private Map<String, List<Sample>> groups(Scale assumed) {
        // A slow camera turns slowly, and must have had the time to come round again.
        double sinceSeconds =
                lookedSeconds - Math.max(ScanTable.SEEN_SECONDS, 1.5 * lookedSeconds / Math.max(1, passes()));
        Map<String, List<Sample>> groups = new TreeMap<>();
        samples.forEach((target, all) -> all.stream()
                .filter(centre -> centre.lookedSeconds > sinceSeconds)
                .map(centre -> all.stream()
                        .filter(sample -> agree(centre, sample, assumed))
                        .toList())
                .filter(group -> group.size() >= Thresholds.LEAST_SIGHTINGS
                        && group.get(group.size() - 1).seconds - group.get(0).seconds > Thresholds.LASTING_SECONDS)
                .max(Comparator.comparingInt(List::size))
                .ifPresent(group -> groups.put(target, group)));
        return groups;
    }

    /**
     * Theil and Sen's slope, between sightings that are about one turn apart. While the scale is unknown, a phantom agrees with almost
     * any sighting of another turn, and a median is not moved by that.
     */
    private Scale medianScale(Collection<List<Sample>> groups) {
        double slope = Statistics.median(groups.stream()
                .flatMapToDouble(group -> group.stream()
                        .flatMapToDouble(one -> group.stream()
                                .filter(other ->
                                        Math.abs(other.turnedRadians - one.turnedRadians - 2 * Math.PI) < Math.PI)
                                .mapToDouble(other -> Rotation.toward(other.direction)
                                                .minus(Rotation.toward(one.direction))
                                                .radians()
                                        / (other.turnedRadians - one.turnedRadians)))));
        return Double.isNaN(slope) ? new Scale(0, firstScaleStd) : new Scale(slope, ROUGH_SHARE * firstScaleStd);
    }

    /** A target that is seen again after a whole turn shows it, and two turns would otherwise put the heading degrees out. */
    private Scale fitScale() {
        double weight = 1 / StrictMath.pow(sight.bearingNoiseRadians() + 0.002, 2);
        double information = 1 / (firstScaleStd * firstScaleStd);
        double sum = 0;
        for (List<Sample> group : lasting.values()) {
            int split = (int) group.stream()
                    .filter(sample -> Math.abs(sample.turnedRadians - group.get(0).turnedRadians) < Math.PI)
                    .count();
            if (split > 1 && split < group.size() - 1) {
                List<Sample> first = group.subList(0, split);
                List<Sample> later = group.subList(split, group.size());
                double turn = mean(later, Sample::turnedRadians) - mean(first, Sample::turnedRadians);
                information += weight * turn * turn;
                sum += weight
                        * turn
                        * medianDirectionOf(later)
                                .minus(medianDirectionOf(first))
                                .radians();
            }
        }
        return new Scale(sum / information, 1 / Math.sqrt(information));
    }

    /** The tolerance between turns admits outliers, and one of them would move a mean enough to pass for an error of scale. */
    private static Rotation medianDirectionOf(List<Sample> group) {
        Rotation mean = directionOf(group);
        return mean.plus(Rotation.ofRadians(Statistics.median(group.stream()
                .mapToDouble(
                        sample -> Rotation.toward(sample.direction).minus(mean).radians()))));
    }

    private static Rotation directionOf(List<Sample> group) {
        return Rotation.toward(Vector.mean(group.stream().map(Sample::direction).toList()));
    }

    private static double mean(List<Sample> group, ToDoubleFunction<Sample> value) {
        return group.stream().mapToDouble(value).sum() / group.size();
    }

    boolean sawNothing() {
        return lasting.isEmpty();
    }
}
