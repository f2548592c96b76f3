package covey.analysis;

import covey.fleet.EstimatorKind;
import covey.fleet.Fleet;
import covey.fleet.RobotSpec;
import covey.fleet.Rules;
import covey.geometry.Vector;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** What a fleet that senses ranges alone is missing. */
final class RangeOnlyFindings {
    /** Places that lie nearer to a line than this share of its length leave a mirror image that fits nearly as well. */
    private static final double LEAST_WIDTH_SHARE = 0.05;

    private RangeOnlyFindings() {}

    static List<Finding> of(Fleet fleet) {
        List<Finding> findings = new ArrayList<>();
        if (fleet.rules().sensing().sight().bearings()) {
            return findings;
        }
        wrongEstimator(fleet.rules()).map(Finding::error).ifPresent(findings::add);
        missingMarks(fleet).map(Finding::error).ifPresent(findings::add);
        List<Vector> fixed = Stream.concat(
                        fleet.rules().landmarks().values().stream(),
                        fleet.robots().stream()
                                .filter(RobotSpec::beacon)
                                .map(robot -> robot.placed().position()))
                .toList();
        if (fixed.size() < 3) {
            findings.add(Finding.warning(
                    "Ranges fix a place only from three landmarks that are not in one line, and this fleet has "
                            + fixed.size() + ", so its error can grow as it drives. Add " + (3 - fixed.size())
                            + " more, with 'at'."));
        } else if (fleet.rules().dimension() > 1 && areInLine(fixed)) {
            findings.add(
                    Finding.warning(
                            "The landmarks stand in one line, so ranges cannot tell one side of it from the other. Move one off that line."));
        }
        return findings;
    }

    static Optional<String> wrongEstimator(Rules rules) {
        return rules.sensing().sight().bearings() || rules.estimator() != EstimatorKind.GOSSIP
                ? Optional.empty()
                : Optional.of(
                        "gossip cannot use range alone, since its law needs a bearing. Write 'estimator: fusion'.");
    }

    static Optional<String> missingMarks(Fleet fleet) {
        List<String> unmarked = fleet.robots().stream()
                .filter(robot -> !robot.prior().isMark())
                .map(RobotSpec::id)
                .toList();
        return fleet.rules().sensing().sight().bearings() || unmarked.isEmpty()
                ? Optional.empty()
                : Optional.of("With range alone every robot needs a mark, and there is none for "
                        + Finding.names(unmarked) + ". Give each "
                        + (fleet.rules().hasWheels() ? "'start' and 'heading_deg'." : "'estimate_std_m'."));
    }

    private static boolean areInLine(List<Vector> places) {
        Vector end = farthest(places, places.get(0));
        Vector line = farthest(places, end).minus(end);
        return places.stream()
                .map(place -> place.minus(end))
                .allMatch(apart ->
                        apart.plusScaled(-apart.dot(line.unit()), line.unit()).norm()
                                <= LEAST_WIDTH_SHARE * line.norm());
    }

    private static Vector farthest(List<Vector> places, Vector from) {
        return places.stream().max(Comparator.comparingDouble(from::distanceTo)).orElseThrow();
    }
}
