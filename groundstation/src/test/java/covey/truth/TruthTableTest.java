package covey.truth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import covey.geometry.Pose;
import covey.geometry.Vector;
import covey.testing.Shell;
import covey.testing.Trouble;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TruthTableTest {
    @TempDir
    Path folder;

    private Path file(String text) throws IOException {
        return Files.writeString(folder.resolve("r1.csv"), text.replace('|', '\n'));
    }

    /** In each, r1 is at (1.5, -2) facing along y, and half a second later 0.1 m further along x. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "Time (s),Position X (m),Position Y (m),Yaw (deg)|0,1.5,-2,90|0.5,1.6,-2,90",
                "time,robot,x,y,heading|s,,mm,mm,deg|0,r1,1500,-2000,90|0.5,r1,1600,-2000,90",
                "timestamp_ms;posX [cm];posY [cm];theta|0;150;-200;1,5708|500;160;-200;1,5708",
                "t\tx\ty\tz\tqw\tqx\tqy\tqz\tvx\tvel_y|0\t1.5\t-2\t0\t0.7071\t0\t0\t0.7071\t9\t9|0.5\t1.6\t-2\t0\t0.7071\t0\t0\t0.7071\t9\t9",
                "Frame,Timestamp,RigidBody Name,Pos_X,Pos_Y,Rot_X,Rot_Y,Rot_Z,Rot_W|1,2026-03-01 10:00:00.25,r1,1.5,-2,0,0,0.7071,0.7071|2,2026-03-01 10:00:00.75,r1,1.6,-2,0,0,0.7071,0.7071",
                "sec,nanosec,r1_x,r1_y,r1_yaw,r2_x,r2_y|7,750000000,1.5,-2,90,0,1|8,250000000,1.6,-2,90,0,1",
                "# time x y goal_x goal_y psi|1760000000000000000 1.5 -2 0 0 1.5708|1760000000500000000 1.6 -2 0 0 1.5708",
                "7,0,world,1.5,-2,0,0,0,0.7071,0.7071|A message was lost!!!|7,500000000,world,1.6,-2,0,0,0,0.7071,0.7071",
                "My take,,,|7, 0, Räume, 1.5, -2, 0, 0, 0, 0.7071, 0.7071|7, 500000000, Räume, 1.6, -2, 0, 0, 0, 0.7071, 0.7071",
                "7,0,world,vicon/r1/r1,1.5,-2,0,0,0,0.7071,0.7071|7,500000000,world,vicon/r1/r1,1.6,-2,0,0,0,0.7071,0.7071",
                "7,0,odom,base_footprint,1.5,-2,0,0,0,0.7071,0.7071,0,0|7,500000000,odom,base_footprint,1.6,-2,0,0,0,0.7071,0.7071,0,0"
            })
    void aTableIsReadByWhatItsColumnsMean(String text) throws IOException {
        NavigableMap<Double, Pose> poses =
                TruthFile.read(List.of(file(text)), null).bodies().get("r1").poses();
        assertThat(poses.lastKey() - poses.firstKey()).isCloseTo(0.5, within(1e-5));
        assertThat(poses.firstEntry().getValue().position().resized(2).distanceTo(Vector.of(1.5, -2)))
                .isLessThan(1e-9);
        assertThat(poses.lastEntry().getValue().position().x()).isCloseTo(1.6, within(1e-9));
        assertThat(poses.lastEntry().getValue().heading().radians()).isCloseTo(Math.PI / 2, within(1e-4));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '!',
            quoteCharacter = '"',
            value = {
                "ros time,wall time,x,y|9,0,1.5,-2|8,1,1.6,-2 ! 'ros time', 'wall time' ! time=wall time",
                "time,east,north|0,1.5,-2|1,1.6,-2 ! 'time', 'east', 'north' ! x=east,y=north",
                "0,1.5,-2|1,1.6,-2 ! --columns ! time=1,x=2,y=3"
            })
    void whereThatIsAmbiguousTheColumnsAreListedAndCanBeNamed(String text, String listed, String option)
            throws IOException {
        assertThat(Shell.covey("truth", "--inspect", file(text)).err()).contains(listed, "--columns");
        assertThat(Shell.json("truth", "--inspect", file(text), "--columns", option)
                        .at("/bodies/0/first")
                        .toString())
                .isEqualTo("[1.5,-2.0]");
    }

    @Test
    void aSpreadsheetsErrorIsNoComment() throws IOException {
        assertThat(Shell.covey("truth", "--inspect", file("time,x,y|#DIV/0!,1,2|1,1,2"))
                        .err())
                .contains("line 2", "#DIV/0!");
    }

    @ParameterizedTest
    @ValueSource(strings = {"units-row", "one-body", "ros2-echo"})
    void theTakesThatWereRefusedScoreTheirTrial(String name) {
        List<Object> command = new ArrayList<>(List.of(
                "truth", Trouble.take("take.db"), Trouble.take(name + ".csv"), "--out", folder.resolve("scored.db")));
        if (!name.equals("units-row")) {
            assertThat(Shell.covey(command.toArray()).err()).contains("--name '" + name + "=ROBOT'");
            command.addAll(List.of("--name", name + "=a"));
        }
        assertThat(Shell.json(command.toArray()).get("rmse_m").asDouble()).isBetween(0.002, 0.012);
    }
}
