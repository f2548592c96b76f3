package covey.world;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the robots have really touched, and for how long they have pushed. */
public final class ContactRecord {
    /** A hull that bounces is still pushing. */
    private static final double LONGEST_BOUNCE_SECONDS = 0.2;

    /** It is listed if the robots are told of it. */
    public record Thing(String name, boolean listed) {}

    public record Touch(String robot, Thing thing, double seconds) {}

    private record Push(double fromSeconds, double toSeconds) {}

    private final Map<Boolean, Touch> firsts = new LinkedHashMap<>();
    private final Map<String, Push> pushes = new HashMap<>();
    private double longestPushSeconds;

    /** It pushes if its motors drive it into the thing. */
    synchronized void note(String robot, Thing thing, boolean pushing, double nowSeconds) {
        firsts.putIfAbsent(thing.listed, new Touch(robot, thing, nowSeconds));
        if (pushing) {
            Push last = pushes.get(robot);
            double fromSeconds = last == null || nowSeconds > last.toSeconds + LONGEST_BOUNCE_SECONDS
                    ? nowSeconds
                    : last.fromSeconds;
            pushes.put(robot, new Push(fromSeconds, nowSeconds));
            longestPushSeconds = Math.max(longestPushSeconds, nowSeconds - fromSeconds);
        }
    }

    /** The first touch of something listed, and the first of something that is not. */
    public synchronized List<Touch> firsts() {
        return List.copyOf(firsts.values());
    }

    /** Null if nothing was touched. */
    public synchronized @Nullable Double longestPushSeconds() {
        return firsts.isEmpty() ? null : longestPushSeconds;
    }
}
