package covey.trial;

import covey.fleet.Chassis;
import covey.fleet.Fleet;
import covey.fleet.RobotSpec;
import covey.fleet.Rules;
import covey.fleet.Sensing;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * What a fleet was told of its sensors and its room, as a trial log keeps it.
 *
 * @param ownSensing of the robots that differ from the fleet, like {@code ownChassis}
 * @param hasFrame false where the fleet made its own
 */
public record PriorKnowledge(
        Rules rules,
        List<String> robots,
        Map<String, Sensing> ownSensing,
        Map<String, Chassis> ownChassis,
        Map<String, Integer> landmarkTags,
        boolean hasFrame) {
    static PriorKnowledge of(Fleet fleet) {
        PriorKnowledge told = new PriorKnowledge(
                fleet.rules(), fleet.ids(), new TreeMap<>(), new TreeMap<>(), new TreeMap<>(), fleet.hasFrame());
        for (RobotSpec robot : fleet.robots()) {
            told.ownSensing.compute(robot.id(), (id, none) -> robot.sensing());
            told.ownChassis.compute(robot.id(), (id, none) -> robot.chassis());
        }
        fleet.tags()
                .forEach((tag, id) -> told.landmarkTags.compute(
                        id, (key, none) -> fleet.rules().isLandmark(id) ? tag : null));
        return told;
    }

    public Rules rulesOf(String robot) {
        return rules.withDevices(
                ownSensing.getOrDefault(robot, rules.sensing()), ownChassis.getOrDefault(robot, rules.chassis()));
    }
}
