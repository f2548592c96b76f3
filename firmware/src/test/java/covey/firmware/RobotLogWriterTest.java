package covey.firmware;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RobotLogWriterTest {
    @TempDir
    Path folder;

    @Test
    void logsStayWithinTheirBudgetAndSayWhenTheyEnd() throws Exception {
        Random random = new Random(0);
        for (int life = 0; life < 4; life++) {
            RobotLogWriter writer = new RobotLogWriter(
                    folder, 40_000, new RobotLog.Heading(1, "test", "r1", "boot", 0, null, false, "", null));
            for (int step = 0; step < 1900; step++) {
                writer.record(new Recorder.Step(random.nextDouble(), null, "" + random.nextLong(), List.of(), null));
            }
            for (int waited = 0; waited < 1000 && writer.trouble() == null; waited++) {
                Thread.sleep(10);
            }
            assertThat(writer.trouble()).isEqualTo("its log is full");
            assertThat(RobotLogWriter.logsIn(folder).stream()
                            .mapToLong(log -> log.toFile().length())
                            .sum())
                    .isBetween(5_000L, 40_000L);
        }
        assertThat(RobotLogWriter.logsIn(folder)).last().asString().endsWith("000000004.jsonl.gz");
    }
}
