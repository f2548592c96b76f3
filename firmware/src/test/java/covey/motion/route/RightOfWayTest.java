package covey.motion.route;

import static org.assertj.core.api.Assertions.assertThat;

import covey.geometry.Vector;
import covey.motion.FloorFixture;
import covey.motion.guard.FreeSpace;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RightOfWayTest {
    @ParameterizedTest
    @CsvSource({"a, false, true", "z, false, false", "z, true, true"})
    void aRobotMakesWayForAnEarlierIdOrOnceItHasArrived(String asker, boolean arrived, boolean yields) {
        Vector theirs = Vector.of(-0.5, 0);
        FreeSpace space = new FloorFixture("")
                .with(asker, theirs, Vector.zero(2), List.of(theirs, Vector.of(0.8, 0)))
                .from(Vector.zero(2));

        List<Vector> aside = new RightOfWay("m")
                .wayAside(Vector.zero(2), arrived ? null : List.of(Vector.zero(2), Vector.of(-2, 0)), space, 0, 0);
        assertThat(aside != null && Math.abs(aside.get(aside.size() - 1).y()) > 0.165)
                .isEqualTo(yields);
    }
}
