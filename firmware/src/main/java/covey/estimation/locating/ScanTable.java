package covey.estimation.locating;

import covey.geometry.Scalars;
import covey.message.Locating;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The latest scan of each robot nearby. Scans spread from robot to robot, and each robot keeps those that came the fewest hops. */
final class ScanTable {
    static final int MOST_SCANS = 36;
    private static final int MOST_SEEN = 32;
    private static final double LIFE_SECONDS = 12;

    /** A scan keeps a target for this long after it was last seen. */
    static final double SEEN_SECONDS = 5;

    private record Held(Locating.Scan scan, double madeSeconds) {}

    private final Map<String, Held> scans = new TreeMap<>();
    private double sinceSeconds = Double.NEGATIVE_INFINITY;
    private final String own;

    ScanTable(String own) {
        this.own = own;
    }

    void clear(double nowSeconds) {
        scans.clear();
        sinceSeconds = nowSeconds;
    }

    void put(Locating.Scan scan, double nowSeconds) {
        double madeSeconds = nowSeconds - scan.ageSeconds();
        Held old = scans.get(scan.robot());
        if (scan.ageSeconds() < 0
                || madeSeconds < sinceSeconds
                || scan.seen().size() > MOST_SEEN
                || (scan.mark() != null && scan.mark().position().dimension() != 2)
                || (old != null && (old.scan.serial() == scan.serial() || old.madeSeconds > madeSeconds))) {
            return;
        }
        // One that was made soon after this robot was moved may still show it where it was.
        List<Locating.Seen> seen = scan.seen().stream()
                .filter(each -> madeSeconds > sinceSeconds + SEEN_SECONDS
                        || !each.target().equals(own))
                .toList();
        scans.put(
                scan.robot(),
                new Held(
                        new Locating.Scan(
                                scan.robot(), scan.serial(), scan.ageSeconds(), scan.hops(), seen, scan.mark()),
                        madeSeconds));
        if (scans.size() > MOST_SCANS) {
            scans.values().remove(Collections.max(scans.values(), Comparator.comparingInt(held -> held.scan.hops())));
        }
    }

    Map<String, Locating.Scan> all(double nowSeconds) {
        scans.values().removeIf(held -> held.madeSeconds < nowSeconds - LIFE_SECONDS);
        Map<String, Locating.Scan> all = new LinkedHashMap<>();
        scans.forEach((robot, held) -> all.put(robot, held.scan));
        return all;
    }

    Map<String, Long> serials(double nowSeconds) {
        Map<String, Long> serials = new TreeMap<>();
        all(nowSeconds).forEach((robot, scan) -> serials.put(robot, scan.serial()));
        return serials;
    }

    /** As it is to be sent. */
    Locating.@Nullable Scan passedOn(String robot, double nowSeconds) {
        Held held = scans.get(robot);
        return held == null
                ? null
                : new Locating.Scan(
                        robot,
                        held.scan.serial(),
                        Scalars.rounded(nowSeconds - held.madeSeconds, 2),
                        held.scan.hops() + 1,
                        held.scan.seen(),
                        held.scan.mark());
    }

    List<Locating.Scan> lackedBy(Map<String, Long> serials, double nowSeconds) {
        return all(nowSeconds).values().stream()
                .filter(scan -> !Objects.equals(serials.get(scan.robot()), scan.serial()))
                .flatMap(scan -> Stream.ofNullable(passedOn(scan.robot(), nowSeconds)))
                .toList();
    }
}
