package covey.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.core.JsonProcessingException;
import covey.message.Json;
import covey.station.Status;
import covey.testing.Browser;
import covey.testing.Processes;
import covey.testing.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;
import org.openqa.selenium.interactions.Actions;

class PageTest {
    private static final String NOTE = "<img src=x onerror=alert(1)> gusts";

    @TempDir
    Path folder;

    private int port;

    private Status status() throws JsonProcessingException {
        return Json.MAPPER.treeToValue(Shell.json("status", "--port", port), Status.class);
    }

    private static void soon(org.awaitility.core.ThrowingRunnable assertion) {
        await().atMost(Duration.ofSeconds(60)).ignoreExceptions().untilAsserted(assertion);
    }

    @Test
    void anOperatorDrawsAFormationStopsTheFleetAndPlaysTheTrialBack() throws Exception {
        port = Processes.freePort();
        try (Processes processes = new Processes(folder);
                Browser browser = new Browser()) {
            Process demo = processes.covey("demo", "demo", "--seconds", 300, "--port", port);
            soon(() -> assertThat(processes.output("demo")).contains("http://127.0.0.1:" + port));
            browser.driver.get("http://127.0.0.1:" + port);
            soon(() -> assertThat(browser.texts("td .state")).hasSize(6).containsOnly("running"));

            drawAndSend(browser);
            soon(() -> {
                Status status = status();
                assertThat(status.formation()).isEqualTo("custom");
                assertThat(status.robots())
                        .allMatch(Status.RobotStatus::hasGoal)
                        .filteredOn(robot -> robot.position().y() > 0.35)
                        .hasSize(1);
                assertThat(status.score().formationRmseM()).isLessThan(0.05);
            });
            assertThat(browser.find("#taken").getText()).contains("6 of 6");

            browser.screenshot("demo");
            browser.click("#stop");
            soon(() -> assertThat(browser.texts("td .state")).hasSize(6).containsOnly("disarmed"));
            browser.click("#start");
            browser.click("#tab-log");
            browser.type("input[name=text]", NOTE, Keys.ENTER, Keys.ESCAPE);
            soon(() -> assertThat(browser.texts("td .state")).hasSize(6).containsOnly("emergency stop"));
            assertThat(browser.find("#start").isEnabled()).isFalse();
            soon(() -> assertThat(browser.texts(".events [data-kind=note] span"))
                    .singleElement()
                    .asString()
                    .contains(NOTE));

            playBack(browser);
            assertThat(browser.consoleErrors()).isEmpty();
            demo.destroy();
            assertThat(browser.find("#lost").getText()).contains("connection to the station is lost");
            soon(() -> assertThat(processes.output("demo")).contains("formation error", "log: trials"));
        }
    }

    /** Imports a row of places, and drags the one that lies near the middle of the map up out of it. */
    private void drawAndSend(Browser browser) throws IOException {
        browser.click("#tab-formation");
        browser.type(
                "input[type=file]",
                Files.writeString(folder.resolve("tight.csv"), "x;y\n0,1;0\n0,2;0\n1;0\n1,5;0\n-1;0\n-1,5;0\n")
                        .toString());
        assertThat(browser.find(".objection").getText()).contains("too tight");
        assertThat(browser.find("#send").isEnabled()).isFalse();
        browser.screenshot("too-tight");
        new Actions(browser.driver)
                .moveToElement(browser.findUsable(".map > canvas"), 28, 0)
                .clickAndHold()
                .moveByOffset(0, -60)
                .moveByOffset(0, -60)
                .release()
                .perform();
        browser.click("#send");
    }

    private static void playBack(Browser browser) throws IOException {
        browser.click("#tab-trials");
        browser.click("#play");
        soon(() -> assertThat(browser.find("#frame").getText()).matches("([5-9]|\\d\\d)\\.\\d s, 6 robots"));
        soon(() -> assertThat(browser.find("td.estimated").getText()).matches("0\\.0\\d+"));
        assertThat(browser.find("#caveat").getText()).contains("uses only the robots' own sensors");
        browser.screenshot("reference");
        browser.click(".compare");
        soon(() -> assertThat(browser.texts(".comparison td.outcome")).hasSize(2));
    }
}
