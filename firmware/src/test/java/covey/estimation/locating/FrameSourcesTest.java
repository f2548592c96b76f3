package covey.estimation.locating;

import static org.assertj.core.api.Assertions.assertThat;

import covey.estimation.SensorError;
import covey.estimation.integrity.PoseConstraint;
import covey.estimation.integrity.Source;
import covey.fleet.Prior;
import covey.fleet.RobotConfig;
import covey.fleet.Sensing;
import covey.geometry.Pose;
import covey.geometry.Sighting;
import covey.geometry.Vector;
import covey.measurement.Measurement;
import covey.message.Locating;
import covey.motion.FloorFixture;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** A robot whose mark is at the origin, and which sees a located robot at (1, 0) from 1 m away. */
class FrameSourcesTest {
    private static final RobotConfig CONFIG = new FloorFixture("").config;

    private static SearchResult result(double markStdRadians) {
        Locating.Mark mark = Marks.of(new Prior(Pose.origin(2), 0.03, markStdRadians), false);
        var scan = new Locating.Scan(CONFIG.id(), 1, 0, 0, List.of(), mark);
        Sensing.Sight sight = CONFIG.rules().sensing().sight();
        var constraint = new PoseConstraint(
                Measurement.of(new Sighting("b", Vector.of(1, 0), 1.0, 0), sight),
                Pose.origin(2),
                Vector.of(1, 0),
                true,
                new PoseConstraint.Allowance(1, SensorError.NONE, 0.04, 0));
        var sources = new FrameSources(
                CONFIG, scan, List.of(new Source("b", List.of(constraint), false, FrameSources.KNOWN_PLACE_TRUST)));
        sources.addOwnScan(Map.of(), Map.of(), Set.of());
        return sources.result();
    }

    @Test
    void oneRangeDoesNotPutACarriedRobotBackOnItsMark() {
        assertThat(result(Math.PI).frame()).isNull();
    }

    @Test
    void aRangeAndAHeadingThatBothFitDo() {
        assertThat(result(0.05).frame().pose().position().norm()).isLessThan(0.01);
    }
}
