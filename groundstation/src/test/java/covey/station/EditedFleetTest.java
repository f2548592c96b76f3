package covey.station;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import covey.geometry.Vector;
import covey.message.RobotState;
import covey.testing.Lab;
import covey.testing.Needs;
import covey.testing.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A station whose files are edited under it, with one firmware process. */
@Tag("long")
class EditedFleetTest {
    private static final String FLEET = """
      name: lab
      task: formation
      model: romi
      estimator: fusion
      arena: {map: map.yaml}
      formation: {file: places.csv}
      robots: [{id: r1, start: [0, 0]}]
      """;

    @TempDir
    Path folder;

    private void write(String name, String text) throws IOException {
        Files.writeString(folder.resolve(name), text);
    }

    private void drawRoom(int corner) throws IOException {
        write("room.pgm", "P2 4 4 255 " + corner + " 254".repeat(15) + "\n");
    }

    private Lab rehearsal() throws IOException {
        Needs.firmware("jar");
        drawRoom(254);
        write("map.yaml", "{image: room.pgm, resolution: 1, origin: [-2, -2, 0]}\n");
        write("places.csv", "x,y\n0.5,0\n");
        Lab lab = new Lab(folder, FLEET);
        lab.processes.covey("rehearse", "rehearse", ".", "--broker", lab.broker);
        lab.awaitAll(robot -> robot.health() != null);
        return lab;
    }

    private static void assertStandsUntilUpdated(Lab lab) throws Exception {
        Shell start = lab.tell("start");
        assertThat(start.status()).isEqualTo(1);
        lab.awaitAll(robot -> true);
        assertThat(lab.tell("start").err()).contains("'covey update'", "r1");

        lab.tell("start", "--force");
        await().during(Duration.ofSeconds(2))
                .atMost(Duration.ofSeconds(20))
                .until(() -> "waiting for a lease"
                        .equals(lab.status().robots().get(0).reason()));
        assertThat(lab.status().alarms()).anyMatch(alarm -> alarm.matches("r1 may not drive.*'covey update'."));
        lab.tell("stop");

        Shell.json("update", lab.folder, "--broker", lab.broker);
        lab.awaitStatus(
                status -> status.robots().get(0).present() && status.alarms().isEmpty());
        lab.tell("start", "--force");
        lab.awaitAll(robot -> robot.state() == RobotState.RUNNING);
        lab.tell("stop");
    }

    @Test
    void aRobotWithAnotherRoomDoesNotDrive() throws Exception {
        try (Lab lab = rehearsal()) {
            write("fleet.yaml", FLEET + "obstacles: [{at: [1, 1], radius: 0.1}]\n");
            assertStandsUntilUpdated(lab);

            drawRoom(0);
            assertStandsUntilUpdated(lab);

            write("fleet.yaml", FLEET + "obstacles: [{at: [0.5, 0], radius: 0.1}]\n");
            assertThat(lab.tell("start").err())
                    .as("with an obstacle on the robot's place")
                    .contains("The changed fleet file is not taken");
        }
    }

    @Test
    void placesAndGainsNeedNoUpdateAndAStoppedFleetShutsDown() throws Exception {
        try (Lab lab = rehearsal()) {
            write("places.csv", "x,y\n-0.5,0\n");
            lab.awaitStatus(status -> !status.trial().equals("trial.db"));
            write("fleet.yaml", "# a remark\ngains: {sigma: 2}\n" + FLEET);
            lab.awaitAll(robot -> robot.health() != null);
            await().atMost(Duration.ofMinutes(1)).until(() -> lab.tell("start").status() == 0);
            lab.awaitAll(robot -> Vector.of(-0.5, 0).equals(robot.goal()) && robot.state() == RobotState.RUNNING);

            assertThat(lab.tell("shutdown").err()).contains("Stop it first");
            lab.tell("stop");
            assertThat(lab.tell("shutdown", "--robot", "r9").status()).isEqualTo(2);
            assertThat(lab.tell("shutdown", "--robot", "r1").status()).isZero();

            assertThat(folder.resolve("credentials/rehearsal/r1/output.txt"))
                    .content()
                    .contains("powers off");
            await().during(Duration.ofSeconds(5))
                    .until(() -> !lab.status().robots().get(0).present());

            lab.processes.covey("again", "rehearse", ".", "--broker", lab.broker);
            lab.awaitAll(robot -> true);
            await("the next boot stays on")
                    .during(Duration.ofSeconds(3))
                    .until(() -> lab.status().robots().get(0).present());
        }
    }
}
