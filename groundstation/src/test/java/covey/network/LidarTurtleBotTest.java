package covey.network;

import static org.assertj.core.api.Assertions.assertThat;

import covey.station.Status;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LidarTurtleBotTest {
    @TempDir
    Path folder;

    /** Only tf_static says that their lidars are turned by 90°. */
    @Tag("long")
    @Test
    void threeBasesWithNothingButLidarsFormUp() throws Exception {
        try (TurtleLab lab = new TurtleLab(folder, "lidar")) {
            assertThat(TurtleBotTest.formUp(lab, "fast", "lidar", true)).isLessThan(0.06);
            Status status = lab.awaitStatus(now -> now.robots().stream()
                    .allMatch(robot -> robot.health().sees().size() == 2));
            assertThat(status.robots()).allSatisfy(robot -> {
                assertThat(robot.health().scanFit()).isGreaterThan(0.9);
                assertThat(robot.health().sensorWarning()).isNull();
                assertThat(robot.exchanges()).isGreaterThan(10);
            });
        }
    }
}
