package covey.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import covey.broker.Broker;
import covey.firmware.ControlLoop;
import covey.firmware.StopLatch;
import covey.fleet.Fleet;
import covey.fleet.RobotSpec;
import covey.geometry.Vector;
import covey.message.Location;
import covey.message.RobotState;
import covey.provision.FleetFolder;
import covey.simulation.MqttNetwork;
import covey.simulation.Network;
import covey.testing.Browser;
import covey.testing.Lab;
import covey.testing.RandomFleet;
import covey.testing.Shell;
import covey.testing.TestFleets;
import covey.world.World;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.interactions.Actions;

/** An operator's day on the page. The robots, of which {@code -Dcovey.robots=20} gives more, run in this process, and reach a real station by MQTT. */
@Tag("long")
class OperatorTest {
    private static final String LONG_NAME =
            "2026-12-01 carpet, twenty robots, second attempt after recharging the batteries";

    @TempDir
    Path folder;

    private Lab lab;
    private Browser browser;

    private static void soon(ThrowingRunnable assertion) {
        await().atMost(Duration.ofSeconds(90)).ignoreExceptions().untilAsserted(assertion);
    }

    @Test
    void eachActionOnThePageReachesTheFleet() throws Exception {
        String text = TestFleets.grid(
                        Integer.getInteger("covey.robots", 7),
                        5,
                        Double.NaN,
                        "arena: {x: [-2.4, 5.6], y: [-1, 3.4]}\nobstacles: [{at: [4.6, 2.6], radius: 0.3}, {corners: [[-2, 2], [-1.2, 2], [-1.2, 3], [-2, 3]]}]\nsafety: {lease_s: 2, stale_s: 2}\n")
                .text();
        try (Lab opened = new Lab(folder, text);
                Browser started = new Browser();
                Network network = new MqttNetwork(
                        Broker.external(
                                opened.broker,
                                FleetFolder.open(folder).authority().station()),
                        "crowd",
                        0,
                        0)) {
            lab = opened;
            browser = started;
            Fleet fleet = RandomFleet.parse(text);
            World world = new World(fleet, 0);
            for (RobotSpec spec : fleet.robots()) {
                // Bare rigs publish no truth, like robots in a room without motion capture.
                ControlLoop controlLoop =
                        new ControlLoop(fleet.configOf(spec), "boot", 0, world.devicesOf(spec.id()), new StopLatch());
                network.add(spec.id(), controlLoop, controlLoop.presence().offline());
            }
            browser.driver.get("http://127.0.0.1:" + lab.port);
            assertThat(browser.find("#unlocated").getText()).contains("Not located");
            assertThat(browser.find(".no-plots").getText()).contains("Nothing to plot");
            lab.awaitAll(robot -> true);
            browser.screenshot("unlocated");
            browser.click("#locate");
            lab.awaitStatus(status -> !status.running()
                    && status.robots().stream().allMatch(robot -> robot.location() == Location.LOCATED));
            lab.tell("start", "--force");
            actsOnOneRobot();
            drawsARoute();
            keepsItsPlotsAndFitsAPhone();
            beginsANewTrial();
            assertThat(browser.consoleErrors()).isEmpty();
        }
    }

    /** The map fits the arena, which is 8 by 4.4 m about (1.6, 1.2), with 70 by 90 pixels to spare. */
    private Actions pointAt(Actions actions, double x, double y) {
        WebElement map = browser.findUsable(".map > canvas");
        double pixels = Math.min((map.getRect().height - 90) / 4.4, (map.getRect().width - 70) / 8.0);
        return actions.moveToElement(map, (int) Math.round((x - 1.6) * pixels), (int) Math.round((1.2 - y) * pixels));
    }

    private void actsOnOneRobot() throws IOException {
        browser.click("tr[data-robot=r7] button");
        soon(() -> assertThat(browser.find("#biases").getText()).contains("bearing"));
        soon(() -> assertThat(browser.find("#sees").getText()).containsPattern("r\\d"));
        soon(() -> assertThat(browser.find("#links").getText()).contains("% lost"));
        browser.click("#blink");
        soon(() -> assertThat(browser.find("#blink").getText()).isEqualTo("Blinking"));
        browser.click("#hold");
        lab.awaitStatus(status -> status.robots().get(6).state() == RobotState.PAUSED
                && status.robots().get(5).state() == RobotState.RUNNING);
        soon(() -> assertThat(browser.find("#activity").getText()).contains("the operator holds it"));
        browser.screenshot("robot");
        browser.click("#release");
        lab.awaitStatus(status -> status.robots().get(6).state() == RobotState.RUNNING);

        pointAt(pointAt(pointAt(new Actions(browser.driver), 0, 0).clickAndHold(), -0.5, 0), -1, -0.3)
                .release()
                .perform();
        soon(() -> assertThat(browser.find("#detail h2").getText()).startsWith("r1 "));
        lab.awaitStatus(status -> status.robots().get(0).estimate().position().distanceTo(Vector.of(-1, -0.3)) < 0.08);
    }

    private void drawsARoute() throws IOException {
        browser.downloadTo(folder);
        browser.click("#tab-formation");
        browser.click("#shape-grid");
        browser.click("#draw-route");
        for (Vector point : List.of(Vector.of(3.2, 0.4), Vector.of(-0.3, 0.3), Vector.of(5, 3))) {
            pointAt(new Actions(browser.driver), point.x(), point.y()).click().perform();
        }
        soon(() -> assertThat(browser.find(".objection").getText()).contains("does not fit the arena"));
        browser.click("#undo-waypoint");
        soon(() -> assertThat(browser.texts(".objection")).isEmpty());
        browser.click("#preview");
        soon(() -> assertThat(browser.find("#journey").getText()).matches("[1-9]\\d of 5\\d s"));
        browser.screenshot("route");
        browser.click("#save");
        soon(() ->
                assertThat(folder.resolve("formation.yaml")).content().contains("shape: \"grid\"", "waypoints: [[3.2"));
        browser.click("#facing");
        soon(() ->
                assertThat(browser.find("#facing").getAttribute("aria-pressed")).isEqualTo("true"));
        browser.click("#facing");
        browser.click("#send");
        lab.awaitStatus(status -> status.formation().equals("grid"));
        assertThat(lab.tell("formation", folder.resolve("formation.yaml")).err())
                .isEmpty();
    }

    private void keepsItsPlotsAndFitsAPhone() throws IOException {
        browser.driver.navigate().refresh();
        double seconds = lab.status().seconds();
        soon(() -> assertThat(Double.parseDouble(browser.find(".plots").getAttribute("data-from-seconds")))
                .isLessThan(seconds - 5));
        assertThat(browser.texts(".plot h2"))
                .contains("Residual and stated uncertainty, m")
                .noneMatch(title -> title.contains("error"));
        browser.screenshot("live");
        browser.emulate(390, 844, "dark");
        soon(() -> assertThat(browser.find(".key").getRect().x)
                .as("clear of the scale bar")
                .isGreaterThan(175));
        soon(() -> assertThat(browser.driver.executeScript("return document.documentElement.scrollWidth"))
                .isEqualTo(390L));
        browser.screenshot("phone");
        browser.emulate(1440, 900, "light");
    }

    private void beginsANewTrial() throws IOException {
        browser.click("#tab-log");
        assertThat(browser.find("#new-trial").isEnabled()).isFalse();
        browser.click("#stop");
        browser.type("input[name=name]", LONG_NAME);
        browser.click("#new-trial");
        soon(() -> assertThat(browser.find("#trial").getText()).isEqualTo(LONG_NAME + ".db"));
        assertThat(lab.status().formation()).isEqualTo("grid");
        browser.screenshot("log");
        browser.click("#tab-trials");
        WebElement name = browser.find(".listing b");
        assertThat(name.getText()).isEqualTo(LONG_NAME + ".db");
        assertThat(name.getDomProperty("scrollWidth")).isEqualTo(name.getDomProperty("clientWidth"));
        browser.find("#play");
        browser.screenshot("trials");
    }

    @Test
    void aFleetInThreeDimensionsCanBeTurned() throws Exception {
        Shell.json("sim", Shell.example("paper-localization"), "--seconds", 60, "--log", folder.resolve("sphere.db"));
        try (Lab opened = new Lab(folder, "task: consensus\nrobots: [{id: a, estimate: [0]}, {id: b, estimate: [1]}]");
                Browser started = new Browser()) {
            started.driver.get("http://127.0.0.1:" + opened.port);
            started.click("#tab-trials");
            started.click(".listing li:last-child button");
            assertThat(started.find(".turn").getText()).contains("Drag to turn");
            started.type("#scrubber", Keys.END);
            soon(() -> assertThat(started.find("#frame").getText()).matches("(59\\.9|60\\.0) s.*"));
            started.screenshot("three-dimensions");
            Object before = started.driver.executeScript("return document.querySelector('.map > canvas').toDataURL()");
            new Actions(started.driver)
                    .moveToElement(started.find(".map > canvas"))
                    .clickAndHold()
                    .moveByOffset(60, 10)
                    .moveByOffset(60, 10)
                    .release()
                    .perform();
            assertThat(started.driver.executeScript("return document.querySelector('.map > canvas').toDataURL()"))
                    .isNotEqualTo(before);
        }
    }
}
