package covey.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import covey.geometry.Vector;
import covey.score.RunVerdict;
import covey.station.Status;
import covey.testing.Browser;
import covey.testing.Lab;
import covey.testing.Processes;
import covey.testing.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.interactions.PointerInput;
import org.openqa.selenium.interactions.Sequence;

/** A day of trials in a real browser, with firmware processes, in which a robot and the station are killed. */
@Tag("long")
class WholeDayTest {
    private static final String FLEET = """
    task: formation
    model: romi
    estimator: fusion
    arena: {x: [-2, 2], y: [-1.3, 1.3]}
    safety: {lease_s: 2, stale_s: 2}
    controller: {source: Seek.java, parameters: {gain: 2}}
    formation: {shape: line, spacing: 0.6}
    robots: [{id: r1, start: [-0.6, -0.6]}, {id: r2, start: [-0.6, 0]}, {id: r3, start: [-0.6, 0.6]}]
    """;
    private static final String SEEK = """
    public class Seek implements covey.control.Controller {
        public covey.geometry.Vector velocity(covey.control.Situation now) {
            var way = (now.goal() == null ? now.position() : now.goal()).minus(now.position());
            now.record("to go", way.norm());
            return way.times(now.parameter("gain"));
        }
    }
    """;
    private static final String NOTE = "formation line {on carpet} <b>felt</b> slow";

    @TempDir
    Path folder;

    private Lab lab;
    private Browser browser;
    private final List<Process> robots = new ArrayList<>();

    private static void soon(ThrowingRunnable assertion) {
        await().atMost(Duration.ofSeconds(60)).ignoreExceptions().untilAsserted(assertion);
    }

    @Test
    void thePageAndTheRecordTellTheTruth() throws Exception {
        Files.writeString(folder.resolve("Seek.java"), SEEK);
        try (Lab opened = new Lab(folder, FLEET);
                Browser started = new Browser()) {
            lab = opened;
            browser = started;
            for (String id : List.of("r1", "r2", "r3")) {
                robots.add(lab.processes.java(
                        id,
                        "-cp",
                        System.getProperty("java.class.path"),
                        "covey.firmware.Firmware",
                        lab.board(id, "simulated")));
            }
            browser.emulate(1280, 800, "light");
            browser.downloadTo(Files.createDirectory(folder.resolve("downloads")));
            browser.driver.get("http://127.0.0.1:" + lab.port);
            lab.awaitAll(robot -> true);

            theSelfTestShowsItsProgress();
            aRunsRecordIsFixedWhenItStops();
            theKeyboardSetsEverything();
            onAPhoneASwipeCommandsNothingAndTroubleComesFirst();
            aKilledStationLosesLittleAndItsSuccessorKeepsTheGoals();
            pastTrialsAreListedComparedAndSaved();
        }
    }

    private void newTrial(String name) {
        browser.click("#tab-log");
        browser.type("input[name=name]", name);
        browser.click("#new-trial");
        soon(() -> assertThat(browser.find("#trial").getText()).isEqualTo(name + ".db"));
        lab.awaitAll(robot -> true);
    }

    private JsonNode summary(String name) {
        return Shell.json("report", folder.resolve(name + ".db"));
    }

    private void assertEveryControlIsInSight() {
        soon(() -> assertThat((List<?>) browser.driver.executeScript("""
    scrollTo(0, 0);
    document.querySelector('aside .pane').scrollTop = 0;
    return [...document.querySelectorAll('header button, aside button, aside select, aside input:not([type=file]), .map button')].filter(each => {
      const at = each.getBoundingClientRect();
      return !each.contains(document.elementFromPoint(at.x + at.width / 2, at.bottom - 3));
    }).map(each => each.outerHTML)""")).isEmpty());
    }

    private void theSelfTestShowsItsProgress() throws IOException {
        browser.click("#self-test");
        soon(() -> assertThat(
                        Double.parseDouble(browser.find("#self-test-progress").getDomProperty("value")))
                .isBetween(0.2, 0.95));
        assertEveryControlIsInSight();
        browser.screenshot("day-self-test");
        lab.awaitStatus(status -> !status.running());
    }

    private void aRunsRecordIsFixedWhenItStops() throws IOException {
        newTrial("first try");
        browser.type("input[name=text]", NOTE, Keys.ENTER);
        browser.click("#start");
        lab.awaitStatus(status -> status.verdict() == RunVerdict.REACHED);
        soon(() -> assertThat(browser.texts(".records h2")).containsExactly("to go"));
        browser.click("#stop");
        soon(() -> assertThat(browser.find("#verdict").getText()).startsWith("The last run ended reached"));
        await().pollDelay(Duration.ofSeconds(1)).until(() -> true);
        JsonNode stopped = summary("first try");

        lab.tell("goto", "r1", 0.8, -0.6);
        for (int note = 0; note < 310; note++) {
            browser.driver.executeScript(
                    "fetch('/api/note', {method: 'POST', body: JSON.stringify({text: 'number ' + arguments[0]})})",
                    note);
        }
        browser.click("#all-events");
        soon(() -> assertThat(browser.texts(".events [data-kind=note]")).hasSize(311));
        browser.type("#event-filter", "CARPET");
        soon(() -> assertThat(browser.texts(".events span")).containsExactly(" " + NOTE));
        browser.screenshot("day-log");

        assertThat(lab.status().verdict()).isEqualTo(RunVerdict.REACHED);
        JsonNode later = summary("first try");
        assertThat(List.of(later.get("rmse_m"), later.get("last")))
                .containsExactly(stopped.get("rmse_m"), stopped.get("last"));
        assertThat(Shell.json("score", folder.resolve("first try.db")).get("rmse_m"))
                .isEqualTo(stopped.get("rmse_m"));
        browser.click("#start");
    }

    private void theKeyboardSetsEverything() throws IOException {
        browser.click("#tab-gains");
        browser.type("[data-key='gains.sigma'] input", "-1", Keys.ENTER);
        assertThat(browser.find(".top > .banner.warning").getText()).contains("above 0");
        browser.type("[data-key='controller.parameters.gain'] input", "1.5", Keys.ENTER);
        soon(() -> assertThat(browser.find("[data-key='controller.parameters.gain'] b")
                        .getText())
                .isEqualTo("1.5"));
        soon(() -> assertThat(browser.texts(".top > .banner.warning")).isEmpty());
        assertEveryControlIsInSight();
        browser.screenshot("day-gains");

        browser.click("#tab-robot");
        browser.type("#which-robot", "r3");
        browser.type("#goal input", "0", Keys.TAB, "0.8", Keys.ENTER);
        lab.awaitStatus(status -> status.robots().get(2).estimate().position().distanceTo(Vector.of(0, 0.8)) < 0.05);
        browser.click("#by-hand");
        new Actions(browser.driver).keyDown(Keys.ARROW_LEFT).perform();
        lab.awaitStatus(status -> status.robots().get(2).position().x() < -0.3);
        assertEveryControlIsInSight();
        browser.screenshot("day-by-hand");
        new Actions(browser.driver).keyUp(Keys.ARROW_LEFT).pause(1500).perform();
        Vector released = lab.status().robots().get(2).position();
        new Actions(browser.driver).pause(1000).perform();
        assertThat(lab.status().robots().get(2).position().distanceTo(released)).isLessThan(0.01);

        browser.click("#tab-formation");
        browser.click("#shape-line");
        browser.findUsable("#send");
        browser.type("#add-waypoint", Keys.ENTER);
        soon(() ->
                assertThat(browser.find("#which-point").getDomProperty("value")).isEqualTo("4"));
        browser.type("#point label:nth-child(3) input", Keys.chord(Keys.CONTROL, "a"), "0.3");
        browser.click("#facing");
        browser.find("#send:not(:disabled)");
        browser.type("#which-point", "place 1");
        browser.type("#point label:nth-child(2) input", Keys.chord(Keys.CONTROL, "a"), "0.5");
        browser.find("#send:not(:disabled)");
        assertThat(browser.find("#facing").getAttribute("aria-pressed")).isEqualTo("true");
        assertEveryControlIsInSight();
        browser.screenshot("day-route");
        browser.click("#save");
        browser.click("#send");
        browser.find("#sent-route");
        assertThat(lab.status().route()).containsExactly(Vector.of(0, 0), Vector.of(0.5, 0.3));

        Path saved = folder.resolve("downloads/formation.yaml");
        soon(() -> assertThat(saved).exists());
        browser.type("input[type=file]", saved.toString());
        assertThat(browser.find("#facing").getAttribute("aria-pressed")).isEqualTo("true");
        soon(() -> assertThat(Double.parseDouble(
                        browser.find("#point label:nth-child(2) input").getDomProperty("value")))
                .isCloseTo(0.5, within(0.002)));
        browser.click("#send");
        lab.awaitStatus(status -> status.verdict() == RunVerdict.REACHED);
        browser.click("#tab-preflight");
        soon(() -> assertThat(browser.find("#findings").getText()).contains("frame checked"));
        browser.screenshot("day-live");
        browser.click("#stop");
    }

    private void onAPhoneASwipeCommandsNothingAndTroubleComesFirst() throws IOException {
        newTrial("second try");
        browser.click("#start");
        browser.emulate(390, 844, "light");
        lab.awaitStatus(status -> status.running() && status.verdict() != null);
        lab.tell("goto", "r2", 0, 0);
        lab.awaitStatus(status -> status.robots().get(1).estimate().position().norm() < 0.05);
        // The map's middle is the arena's, where that robot stands.
        PointerInput finger = new PointerInput(PointerInput.Kind.TOUCH, "finger");
        browser.driver.perform(List.of(new Sequence(finger, 0)
                .addAction(finger.createPointerMove(
                        Duration.ZERO, PointerInput.Origin.fromElement(browser.findUsable(".map > canvas")), 0, 0))
                .addAction(finger.createPointerDown(0))
                .addAction(finger.createPointerMove(Duration.ofMillis(100), PointerInput.Origin.pointer(), 0, -40))
                .addAction(finger.createPointerMove(Duration.ofMillis(100), PointerInput.Origin.pointer(), 0, -60))
                .addAction(finger.createPointerUp(0))));
        soon(() -> assertThat(((Number) browser.driver.executeScript("return scrollY")).intValue())
                .isPositive());
        assertThat(lab.status().robots().get(1).goal()).isEqualTo(Vector.of(0, 0));

        Processes.kill(robots.get(0));
        soon(() -> assertThat(browser.find("#troubles").getText()).matches("r1 silent for \\d+ s"));
        assertThat(browser.find("#troubles").getRect().y)
                .isLessThan(browser.find(".map").getRect().y);
        assertThat(browser.texts("tr.stale th"))
                .as("the table shows it as soon as the list does")
                .contains("r1");
        soon(() -> assertThat(browser.texts("tr.stale th")).containsExactly("r1"));
        soon(() -> assertThat(
                        browser.driver.executeScript("scrollTo(0, 0); return document.documentElement.scrollWidth"))
                .isEqualTo(390L));
        browser.screenshot("day-phone");
        browser.emulate(1280, 800, "light");
    }

    private void aKilledStationLosesLittleAndItsSuccessorKeepsTheGoals() throws IOException {
        await().pollDelay(Duration.ofSeconds(3)).until(() -> true);
        Status before = lab.status();
        lab.stopStation();
        soon(() -> assertThat(browser.find("#lost").getText()).containsPattern("is [1-9] s old"));
        browser.screenshot("day-lost");
        JsonNode scored = Shell.json("score", folder.resolve("second try.db"));
        assertThat(scored.at("/robots/1/unscored_seconds").asDouble(9)).isLessThan(2);

        lab.startStation("restarted.db");
        soon(() -> assertThat(browser.texts("#lost, #verdict")).isEmpty());
        assertThat(lab.status().robots())
                .zipSatisfy(
                        before.robots(),
                        (now, then) ->
                                assertThat(now.goal().distanceTo(then.goal())).isLessThan(0.15));
    }

    private void pastTrialsAreListedComparedAndSaved() throws Exception {
        Files.writeString(folder.resolve("damaged.db"), "not a database, but long enough to have the heading of one");
        try (Connection foreign = DriverManager.getConnection("jdbc:sqlite:" + folder.resolve("foreign.db"));
                Statement statement = foreign.createStatement()) {
            statement.executeUpdate("CREATE TABLE trial (key, value); INSERT INTO trial VALUES ('fleet', NULL)");
        }
        assertThat(Shell.covey("score", folder.resolve("foreign.db")).status()).isEqualTo(2);

        browser.click("#tab-trials");
        soon(() -> assertThat(browser.texts(".unreadable"))
                .hasSize(2)
                .allMatch(text -> text.contains("is not a trial log")));
        assertThat(browser.texts(".listing button b"))
                .containsExactly("restarted.db", "second try.db", "first try.db", "trial.db");
        browser.click(".listing li:nth-child(3) button");
        browser.find(".listing li:nth-child(3) button:first-child[aria-pressed=true]");
        browser.click(".listing li:nth-child(2) .compare");
        soon(() -> assertThat(browser.find("#ranking").getText()).contains("cannot be told apart"));
        assertThat(browser.texts(".runs li")).hasSize(2).allMatch(text -> text.contains("reached"));
        browser.emulate(1280, 1300, "light");
        browser.screenshot("day-compare");
        browser.click("a[download$='.html']");
        browser.click("a[download$='.csv']");
        soon(() -> assertThat(folder.resolve("downloads/first try.csv")).isNotEmptyFile());
        soon(() -> assertThat(folder.resolve("downloads/first try.html"))
                .content()
                .containsSubsequence(
                        "<h1>first try</h1>", "Simulated", "{on carpet} &lt;b&gt;", "Verdict", "<h2>Runs", ">arena<")
                .doesNotContain(">1e-1"));
    }
}
