package covey.fleet.file;

import static covey.input.Numbers.brief;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import covey.fleet.Link;
import covey.fleet.Task;
import covey.geometry.Matrix;
import covey.geometry.Vector;
import covey.input.Section;
import covey.input.Value;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads {@code links} into each robot's choices, with probabilities that sum to 1. */
final class LinksSection {
    private static final double SUM_TOLERANCE = 0.01;
    private static final int MOST_LINKS = 2_000_000;

    private record Draft(
            @Nullable Double probability, @Nullable Matrix weight, Value where) {}

    private final Map<String, Map<String, Draft>> drafts = new LinkedHashMap<>();
    private final Map<String, Vector> places;
    private final int dimension;
    private int count;

    /** The places are those of robots and landmarks. */
    LinksSection(Set<String> robots, Map<String, Vector> places, int dimension) {
        robots.forEach(id -> drafts.put(id, new LinkedHashMap<>()));
        this.places = places;
        this.dimension = dimension;
    }

    /** Null where robots gossip with whoever is in sight. */
    @Nullable
    Map<String, List<Link>> read(Section file, Task task) {
        if (file.has("links")) {
            return read(file.get("links"));
        }
        if (task != Task.CONSENSUS) {
            return null;
        }
        // Abstract states hide nothing, so everyone is in sight.
        addWithin(Double.POSITIVE_INFINITY, file.get("robots"));
        return takeDrafts();
    }

    /** May be called for several values, which share the limit on the number of links. */
    Map<String, List<Link>> read(Value links) {
        if (links.isMap()) {
            addWithin(links.section().get("within").number(), links);
        } else {
            links.list().forEach(this::addListed);
        }
        return takeDrafts();
    }

    private Map<String, List<Link>> takeDrafts() {
        Map<String, List<Link>> shared = new LinkedHashMap<>();
        drafts.forEach((from, own) -> shared.put(from, share(from, own)));
        drafts.values().forEach(Map::clear);
        return Collections.unmodifiableMap(shared);
    }

    private void addWithin(double metres, Value where) {
        Draft draft = new Draft(null, null, where);
        for (String from : drafts.keySet()) {
            Vector here = requireNonNull(places.get(from));
            places.forEach((to, there) -> {
                if (!to.equals(from) && here.distanceTo(there) <= metres) {
                    add(from, to, draft);
                }
            });
        }
    }

    private void addListed(Value value) {
        Section link = value.section();
        Draft draft = new Draft(
                link.optional("probability").map(given -> given.number()).orElse(null),
                link.optional("weight").map(given -> given.matrix(dimension)).orElse(null),
                value);
        if (!link.has("between")) {
            add(link.get("from").oneOf(drafts.keySet()), link.get("to").oneOf(places.keySet()), draft);
            return;
        }
        List<Value> ends = link.get("between").list();
        if (ends.size() != 2 || link.has("from") || link.has("to")) {
            throw value.wrong("a link has two ends. Write {between: [a, b]} or {from: a, to: b}.");
        }
        add(ends.get(0).oneOf(places.keySet()), ends.get(1).oneOf(places.keySet()), draft);
        add(ends.get(1).text(), ends.get(0).text(), draft);
    }

    private void add(String from, String to, Draft draft) {
        Map<String, Draft> own = drafts.get(from);
        if (own == null) {
            return; // A landmark never wakes.
        }
        if (from.equals(to)) {
            throw draft.where.wrong(from + " is linked to itself. Name another robot.");
        }
        if (own.put(to, draft) != null) {
            throw draft.where.wrong("the link from " + from + " to " + to + " is given twice. Keep one.");
        }
        if (++count > MOST_LINKS) {
            throw draft.where.wrong(
                    "this makes more than " + MOST_LINKS + " links. Link only robots that are near each other.");
        }
    }

    private static List<Link> share(String from, Map<String, Draft> own) {
        double given = own.values().stream()
                .mapToDouble(draft -> requireNonNullElse(draft.probability, 0.0))
                .sum();
        long open =
                own.values().stream().filter(draft -> draft.probability == null).count();
        double left = open == 0 ? 0 : Math.max(0, 1 - given);
        double sum = given + left;
        if (!own.isEmpty() && Math.abs(sum - 1) > SUM_TOLERANCE + 1e-12) {
            throw own.values()
                    .iterator()
                    .next()
                    .where
                    .wrong("the probabilities of " + from + "'s links sum to " + brief(sum)
                            + ". Make them sum to 1, or leave some out to share the rest.");
        }
        return own.entrySet().stream()
                .map(entry -> new Link(
                        from,
                        entry.getKey(),
                        requireNonNullElse(entry.getValue().probability, left / Math.max(1, open)) / sum,
                        entry.getValue().weight))
                .toList();
    }
}
