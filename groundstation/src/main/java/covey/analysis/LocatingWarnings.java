package covey.analysis;

import static java.util.Objects.requireNonNull;

import covey.fleet.Fleet;
import covey.fleet.RobotSpec;
import covey.fleet.Rules;
import covey.geometry.Grid;
import covey.geometry.Vector;
import covey.room.FloorPlan;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** What would keep wheeled robots from locating, as far as the fleet file shows it. */
final class LocatingWarnings {
    /** Beyond this share of a camera's reach, a turning robot misses too many tags to rely on. */
    private static final double SURE_REACH_SHARE = 0.85;

    private LocatingWarnings() {}

    static List<Finding> of(Fleet fleet) {

        List<Finding> findings = new ArrayList<>();
        List<String> unseen = fleet.locating()
                        && !fleet.rules().matchesScans()
                        && !fleet.rules().sensing().sightsByLidar()
                ? outOfSight(fleet)
                : List.of();
        if (!unseen.isEmpty()) {
            findings.add(
                    Finding.warning(
                            "At the start, " + Finding.names(unseen)
                                    + " would be out of sight of the rest of the fleet and of all marks and landmarks, and could not locate. Move the starts closer together, or add landmarks."));
        }

        List<String> unmarked = fleet.robots().stream()
                .filter(robot -> !robot.prior().isMark())
                .map(RobotSpec::id)
                .toList();
        if (fleet.rules().sensing().sightsByLidar() && !fleet.rules().matchesScans() && !unmarked.isEmpty()) {
            findings.add(
                    Finding.error(
                            "A lidar tells robots apart only once they know where they are, so "
                                    + Finding.names(unmarked)
                                    + " cannot locate. Give the arena 'corners' or a 'map', or give each robot 'start' and 'heading_deg'."));
        }
        if (fleet.restsOnOneSource()) {
            findings.add(
                    Finding.warning(
                            "All positions depend on a single mark or landmark, so a mistake in it cannot be detected. The frame is therefore unchecked, and the robots keep further from walls and obstacles. Add a second mark, or a landmark with a position ('at')."));
        }
        if (!fleet.rules().sensing().sight().ranges()) {
            addForBearings(fleet, findings);
            addUnsurveyed(fleet.rules(), "ranges", findings);
        } else if (!fleet.rules().sensing().sight().bearings()) {
            addUnsurveyed(fleet.rules(), "bearings", findings);
        }
        return findings;
    }

    /** Those that no chain of sightings joins to a mark, to two landmarks, or in a fleet with no frame to its first robot. */
    private static List<String> outOfSight(Fleet fleet) {
        Map<String, Vector> places = new LinkedHashMap<>();
        fleet.robots().stream()
                .filter(robot -> robot.start() != null || robot.prior().isMark())
                .forEach(robot -> places.put(robot.id(), robot.placed().position()));
        if (places.size() < fleet.robots().size()) {
            return List.of();
        }
        places.putAll(fleet.rules().landmarks());
        FloorPlan plan = fleet.rules().floorPlan();
        Grid<Map.Entry<String, Vector>> grid = new Grid<>(
                SURE_REACH_SHARE * fleet.rules().sensing().sight().reachMetres(),
                places.entrySet(),
                Map.Entry::getValue);
        Set<String> visited = new HashSet<>();
        List<String> unseen = new ArrayList<>();
        Set<String> marked = fleet.robots().stream()
                .filter(robot -> robot.prior().isMark())
                .map(RobotSpec::id)
                .collect(Collectors.toSet());
        for (String first : fleet.ids()) {
            List<String> group = new ArrayList<>(visited.add(first) ? List.of(first) : List.of());
            Set<String> landmarks = new HashSet<>();
            for (int next = 0; next < group.size(); next++) {
                Vector from = requireNonNull(places.get(group.get(next)));
                grid.within(from).stream()
                        .filter(other -> !plan.hides(from, other.getValue()))
                        .map(Map.Entry::getKey)
                        .forEach(id -> {
                            if (fleet.rules().isLandmark(id)) {
                                landmarks.add(id);
                            } else if (visited.add(id)) {
                                group.add(id);
                            }
                        });
            }
            boolean framed = fleet.hasFrame()
                    ? landmarks.size() > 1 || group.stream().anyMatch(marked::contains)
                    : 2 * group.size() > fleet.robots().size();
            unseen.addAll(framed ? List.of() : group);
        }
        return unseen;
    }

    private static void addForBearings(Fleet fleet, List<Finding> findings) {
        Rules rules = fleet.rules();
        List<String> unmarked = fleet.robots().stream()
                .filter(robot -> !robot.prior().isMark())
                .map(RobotSpec::id)
                .toList();
        int known = rules.landmarks().size() + fleet.robots().size() - unmarked.size();
        if (!unmarked.isEmpty() && known < 3) {
            findings.add(Finding.error("With bearings alone, " + Finding.names(unmarked)
                    + " cannot locate: that takes three known places that are not in one line, and there are " + known
                    + ". Add " + (3 - known) + " more marks or placed landmarks."));
        }
    }

    private static void addUnsurveyed(Rules rules, String lacking, List<Finding> findings) {
        List<String> unplaced = rules.room().posts().keySet().stream()
                .filter(id -> !rules.landmarks().containsKey(id))
                .toList();
        if (!unplaced.isEmpty()) {
            findings.add(Finding.warning("A survey needs " + lacking + ", so " + Finding.names(unplaced)
                    + " will be ignored. Give each its 'at'."));
        }
    }
}
