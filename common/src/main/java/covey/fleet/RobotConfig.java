package covey.fleet;

import covey.geometry.Pose;
import covey.geometry.Vector;
import covey.law.GossipLaw;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One robot's configuration: all that it is told before it starts.
 *
 * @param links its own links; null to gossip with whoever is in sight
 * @param anchored whether beacons, landmarks or a leader fix the answer, so that no sum needs keeping
 * @param hasCamera whether its bearings come from a camera, whose left and right cannot be confused
 * @param peers the priors of the robots that it asks while it locates; null for one that does not locate, and goes by its prior
 * @param largest the fleet's chassis that needs the most room
 * @param controller absent for the σ law
 * @param rule absent for the paper's gossip law
 * @param lawStart where the gossip law begins at every start, for {@code locating: false}. Null where it begins from navigation
 * @param opensWithTurn false where navigation takes the robot's mark on trust, and does not turn to check it first
 * @param takesTwists whether its base closes its own speed loops
 * @param ownParameters in place of the rule's or the controller's
 * @param scriptedLinks its own links at each step of the script that changes them
 * @param home its {@code start}, to which it drives when the fleet is sent home
 */
public record RobotConfig(
        String id,
        Rules rules,
        Prior prior,
        boolean beacon,
        GossipLaw law,
        double wakeRateHz,
        @Nullable List<Link> links,
        boolean anchored,
        boolean hasCamera,
        @Nullable Map<String, Prior> peers,
        Chassis largest,
        @Nullable ControllerSpec controller,
        @Nullable ControllerSpec rule,
        @Nullable Vector lawStart,
        boolean opensWithTurn,
        boolean takesTwists,
        CodeParameters ownParameters,
        List<List<Link>> scriptedLinks,
        @Nullable Pose home) {
    /** The side of the squares that announcements are published to. A robot that sights by lidar must hear all that it can see. */
    public double earshotMetres() {
        return Math.max(
                largest.squareMetres(),
                rules.sensing().sightsByLidar() ? rules.sensing().sight().reachMetres() : 0);
    }

    /** For a robot that is driven by something else, and so cannot turn to look. */
    public RobotConfig withoutLocating() {
        return new RobotConfig(
                id,
                rules,
                prior,
                beacon,
                law,
                wakeRateHz,
                links,
                anchored,
                hasCamera,
                null,
                rules.chassis(),
                null,
                rule,
                null,
                false,
                takesTwists,
                ownParameters,
                scriptedLinks,
                null);
    }

    public RobotConfig with(Variant variant) {
        Variant.Code code = variant.code();
        return new RobotConfig(
                id,
                rules.withEstimator(variant.estimator()),
                prior,
                beacon,
                law,
                wakeRateHz,
                links,
                anchored,
                hasCamera,
                peers,
                largest,
                code == null ? controller : code.controller(),
                code == null ? rule : code.rule(),
                lawStart,
                opensWithTurn,
                takesTwists,
                ownParameters,
                scriptedLinks,
                home);
    }
}
