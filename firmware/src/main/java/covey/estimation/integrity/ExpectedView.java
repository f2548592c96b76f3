package covey.estimation.integrity;

import covey.annotation.Internal;
import covey.estimation.LandmarkMap;
import covey.estimation.Recent;
import covey.estimation.StampedSighting;
import covey.fleet.FloorPlan;
import covey.fleet.Rules;
import covey.fleet.Sensing;
import covey.geometry.Pose;
import covey.geometry.Vector;
import covey.message.Announcement;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Seeing nothing is evidence too: it counts the empty frames that should have shown a landmark or a neighbour. */
@Internal
public final class ExpectedView {
    /** Within this share of its reach, a sensor reads a tag in at least every other frame. */
    private static final double SURE_REACH_SHARE = 2.0 / 3;

    /** So this many misses in a row are as rare as a false alarm may be. */
    private static final double FRAMES_TO_DOUBT = Thresholds.PER_DEGREE / StrictMath.log(2);

    /** An obstacle that is this near to a line between two estimates may lie across the true one. */
    private static final double SIGHT_LINE_ERROR_METRES = 0.2;

    /** A robot that has not been heard for this long may have driven out of earshot. */
    private static final double HEARD_SECONDS = 3.5;

    private record Heard(Announcement said, double seconds) {}

    private final Sensing.Sight sight;
    private final FloorPlan plan;
    private final Map<String, Heard> heard = new Recent<>(32);
    private final Map<String, Boolean> everSeen = new Recent<>(256);
    private final Set<String> missed = new HashSet<>();
    private final Set<String> excused = new HashSet<>();
    private int emptyFrames;

    public ExpectedView(Rules rules) {
        sight = rules.sensing().sight();
        plan = new FloorPlan(rules);
    }

    public void hear(Announcement said, double nowSeconds) {
        heard.put(said.robot(), new Heard(said, nowSeconds));
    }

    public void see(List<StampedSighting> frame, Pose pose, Supplier<Map<String, LandmarkMap.Place>> landmarks, List<String> standing, double nowSeconds) {
        if (!frame.isEmpty()) {
            for (StampedSighting sighting : frame) {
                everSeen.putIfAbsent(sighting.target(), true);
                excused.remove(sighting.target());
            }
            settle();
            return;
        }
        Map<String, Vector> targets = new HashMap<>();
        landmarks.get().forEach((id, place) -> targets.put(id, place.position()));
        heard.forEach((id, last) -> {
            if (nowSeconds < last.seconds + HEARD_SECONDS && !standing.contains(id)) {
                targets.put(id, last.said.position().plusScaled(nowSeconds - last.seconds, last.said.velocity()));
            }
        });
        targets.entrySet().removeIf(target -> excused.contains(target.getKey()) || !isInPlainView(pose, target.getValue()));
        missed.addAll(targets.keySet());
        emptyFrames += targets.isEmpty() ? 0 : 1;
    }

    private boolean isInPlainView(Pose pose, Vector target) {
        Vector way = target.minus(pose.position());
        int steps = 1 + (int) (way.norm() / SIGHT_LINE_ERROR_METRES);
        return way.norm() < SURE_REACH_SHARE * sight.reachMetres()
                && sight.coversWell(pose.toOwn(target))
                && (plan.isEmpty()
                        || IntStream.rangeClosed(0, steps)
                                .mapToObj(step -> pose.position().plusScaled((double) step / steps, way))
                                .allMatch(point -> plan.clearanceMetres(point.x(), point.y(), 1) > SIGHT_LINE_ERROR_METRES));
    }

    /** Whether it should look round. */
    public boolean isInDoubt() {
        return emptyFrames > FRAMES_TO_DOUBT;
    }

    /** Whether it misses something that it has seen before, and so knows to exist. */
    public boolean missesTheKnown() {
        return missed.stream().anyMatch(everSeen::containsKey);
    }

    /** It has seen something, or has looked all round. What it missed is then not expected again until it has been seen. */
    public void settle() {
        if (isInDoubt()) {
            excused.addAll(missed);
        }
        missed.clear();
        emptyFrames = 0;
    }
}
