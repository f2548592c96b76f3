package covey.estimation;

import covey.fleet.Link;
import covey.fleet.RobotConfig;
import covey.fleet.Rules;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The partners that a robot can choose from when it wakes, with the fresh sighting of each that no exchange has used. */
public final class Partners {
    private static final double FRESH_SECONDS = 0.6;

    private final String id;
    private final Rules rules;
    private final Map<String, StampedSighting> unused = new RecentMap<>();

    public Partners(RobotConfig config) {
        id = config.id();
        rules = config.rules();
    }

    public void offer(StampedSighting stamped) {
        unused.put(stamped.target(), stamped);
    }

    /** An equally likely link to each target that has an unused sighting. */
    public List<Link> inSight(double nowSeconds) {
        unused.values().removeIf(stamped -> isStale(stamped, nowSeconds));
        List<Link> links = new ArrayList<>(unused.size());
        unused.keySet().forEach(target -> links.add(new Link(id, target, 1.0 / unused.size(), null)));
        return links;
    }

    /** One of the links by their probabilities or, without links, any target in sight. */
    public @Nullable Link draw(WakeUp wakeUp) {
        List<Link> links = wakeUp.links();
        if (links == null) {
            return anyOf(inSight(wakeUp.nowSeconds()), wakeUp);
        }
        double draw = wakeUp.random().nextDouble();
        for (Link link : links) {
            draw -= link.probability();
            if (draw < 0) {
                return link;
            }
        }
        return null;
    }

    public static @Nullable Link anyOf(List<Link> links, WakeUp wakeUp) {
        return links.isEmpty() ? null : links.get(wakeUp.random().nextInt(links.size()));
    }

    /** Uses the partner's sighting up, so that it is never counted twice. Null if the exchange needs a sighting and there is none. */
    public @Nullable Initiation begin(@Nullable Link link, WakeUp wakeUp) {
        StampedSighting stamped = link == null ? null : unused.remove(link.to());
        boolean sighted = stamped != null && !isStale(stamped, wakeUp.nowSeconds());
        return link == null || (!sighted && rules.hasPlaces()) ? null : wakeUp.begin(link, sighted ? stamped : null);
    }

    private boolean isStale(StampedSighting stamped, double nowSeconds) {
        return stamped.takenSeconds()
                < nowSeconds - FRESH_SECONDS - rules.sensing().sight().delaySeconds();
    }
}
