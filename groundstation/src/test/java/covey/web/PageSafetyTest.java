package covey.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import covey.broker.Broker;
import covey.firmware.ControlLoop;
import covey.firmware.StopLatch;
import covey.fleet.Fleet;
import covey.fleet.RobotSpec;
import covey.fleet.file.FleetFile;
import covey.geometry.Vector;
import covey.message.Location;
import covey.provision.FleetFolder;
import covey.simulation.MqttNetwork;
import covey.simulation.Network;
import covey.station.Phase;
import covey.station.Status;
import covey.testing.Browser;
import covey.testing.Lab;
import covey.testing.Needs;
import covey.testing.RandomFleet;
import covey.testing.Shell;
import covey.world.World;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;
import org.openqa.selenium.Point;
import org.openqa.selenium.Rectangle;
import org.openqa.selenium.interactions.Actions;

/** What the page must not send by accident, lose or misdraw. The robots run in this process, and reach a real station by MQTT. */
@Tag("long")
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class PageSafetyTest {
    private static final String FLEET = """
            name: lab
            task: formation
            model: romi
            arena: {x: [-2, 2], y: [-1.5, 1.5]}
            landmarks: [{id: north, at: [0, 1.45]}, {id: east, at: [1.95, 0]}, {id: west, at: [-1.95, 0]}]
            robots: [{id: r1, start: [-1, -0.4]}, {id: r2, start: [-0.2, -0.4]}, {id: r3, start: [-0.6, 0.3]}]
            formation: {places: [[-1, -0.4], [-0.2, -0.4], [-0.6, 0.3]]}
            safety: {lease_s: 2, stale_s: 2}
            """;

    private Path folder;
    private Lab lab;
    private Browser browser;
    private Network network;

    @BeforeAll
    void open(@TempDir Path temporary) throws IOException {
        folder = temporary;
        lab = new Lab(folder, FLEET);
        browser = new Browser();
        network = new MqttNetwork(
                Broker.external(lab.broker, FleetFolder.open(folder).authority().station()), "lab", 0, 0);
        Fleet fleet = RandomFleet.parse(FLEET);
        World world = new World(fleet, 0);
        for (RobotSpec spec : fleet.robots()) {
            ControlLoop loop =
                    new ControlLoop(fleet.configOf(spec), "boot", 0, world.devicesOf(spec.id()), new StopLatch());
            network.add(spec.id(), loop, loop.presence().offline());
        }
        lab.awaitAll(robot -> true);
        browser.emulate(1280, 800, "light");
        browser.driver.get("http://127.0.0.1:" + lab.port);
        assertThat(browser.find(".preflight .unknown").getText()).contains("?");
        shoot("preflight");
        lab.tell("start", "--force");
        lab.awaitAll(robot -> robot.location() == Location.LOCATED);
    }

    @AfterAll
    void close() {
        browser.close();
        network.close();
        lab.close();
    }

    @BeforeEach
    void run() {
        lab.tell("clear");
        lab.tell("start", "--force");
        browser.emulate(1280, 800, "light");
        browser.driver.get("http://127.0.0.1:" + lab.port);
        browser.find("#fleet-state.running");
        browser.find(".map > canvas");
    }

    private static void soon(ThrowingRunnable assertion) {
        await().atMost(Duration.ofSeconds(30)).ignoreExceptions().untilAsserted(assertion);
    }

    private Object script(String text) {
        return browser.driver.executeScript(text);
    }

    private Object module(String name, String expression) {
        return browser.driver.executeAsyncScript(
                "import('/page/" + name + "').then((module) => arguments[0](" + expression + "))");
    }

    /** At both sizes, nothing may be cut short or make the page wider than its window. */
    private void shoot(String name) throws IOException {
        for (int width : new int[] {390, 1280}) {
            browser.emulate(width, width < 500 ? 844 : 800, "light");
            soon(() -> assertThat(script("return document.documentElement.scrollWidth"))
                    .isEqualTo((long) width));
            soon(() -> assertThat(
                            (List<?>)
                                    script(
                                            "return [...document.querySelectorAll('th, td, h2, button')].filter((each) => each.scrollWidth > each.clientWidth + 1).map((each) => each.textContent)"))
                    .isEmpty());
            browser.driver.executeAsyncScript("setTimeout(arguments[0], 250)");
            browser.screenshot(name + "-" + width);
        }
    }

    private long count(String beginning) throws IOException {
        return lab.status().events().stream()
                .filter(event -> event.text().startsWith(beginning))
                .count();
    }

    /** The map fits the arena, whose middle is the origin. */
    private Point pixelOf(Vector place) {
        Rectangle map = browser.findUsable(".map > canvas").getRect();
        double scale = Math.min((map.width - 70) / 4.0, (map.height - 90) / 3.0);
        return new Point((int) (map.x + map.width / 2.0 + place.x() * scale), (int)
                (map.y + map.height / 2.0 - place.y() * scale));
    }

    private void mouse(String type, String button, Point at, int right) {
        browser.driver.executeCdpCommand(
                "Input.dispatchMouseEvent",
                Map.of("type", type, "button", button, "x", at.x + right, "y", at.y, "clickCount", 1));
    }

    private void drag(String button, int pixels, Runnable meanwhile) throws IOException {
        browser.click(".zoom button:last-child");
        Point robot = pixelOf(lab.status().robots().get(0).estimate().position());
        mouse("mousePressed", button, robot, 0);
        mouse("mouseMoved", button, robot, -pixels / 2);
        mouse("mouseMoved", button, robot, -pixels);
        meanwhile.run();
        mouse("mouseReleased", button, robot, -pixels);
    }

    /** The robot's marker moves, and the page takes no input while its station is late. So a hand that has missed tries again. */
    private void dragUntilPicked(int pixels, Runnable meanwhile) {
        browser.click("#tab-preflight");
        soon(() -> {
            drag("left", pixels, meanwhile);
            assertThat(browser.texts("#detail h2")).singleElement().asString().startsWith("r1");
        });
    }

    @Test
    void onlyADeliberateDragSendsAGoal() throws IOException {
        dragUntilPicked(8, () -> {});
        drag("middle", 60, () -> {});
        drag("left", 60, () -> new Actions(browser.driver).sendKeys(Keys.ESCAPE).perform());
        lab.awaitStatus(Status::emergencyStop);
        assertThat(count("goals")).isZero();
        run();
        dragUntilPicked(60, () -> {});
        soon(() -> assertThat(count("goals")).isEqualTo(1));
    }

    @Test
    void aBannerThatMovesTheMapUnderAPressSendsNoGoal() throws IOException {
        long before = count("goals");
        soon(() -> {
            script("document.querySelector('.top').style.paddingBottom = ''");
            browser.click(".zoom button:last-child");
            Point robot = pixelOf(lab.status().robots().get(0).estimate().position());
            mouse("mousePressed", "left", robot, 0);
            script("document.querySelector('.top').style.paddingBottom = '50px'");
            mouse("mouseMoved", "left", robot, 2);
            mouse("mouseReleased", "left", robot, 2);
            assertThat(browser.texts("#detail h2")).singleElement().asString().startsWith("r1");
        });
        // This command leaves after any goal would have.
        browser.click("#blink");
        browser.find("#blink[aria-pressed=true]");
        assertThat(count("goals")).isEqualTo(before);
    }

    @Test
    void aDoubleTapOnHoldHolds() throws IOException {
        browser.click("tr[data-robot=r2] button");
        new Actions(browser.driver)
                .click(browser.findUsable("#hold"))
                .pause(Duration.ofMillis(300))
                .click()
                .pause(Duration.ofMillis(300))
                .perform();
        soon(() -> assertThat(lab.status().robots().get(1).held()).isTrue());
        script("scrollTo(0, 0)");
        shoot("robot");
        browser.click("#release");
        lab.awaitStatus(status -> status.robots().get(1).held() == null);
    }

    @Test
    void aRobotThatWasDrivenByHandSaysSoAndCanBeSentBack() {
        browser.click("tr[data-robot=r3] button");
        browser.click("#by-hand");
        new Actions(browser.driver)
                .keyDown(Keys.ARROW_UP)
                .pause(Duration.ofMillis(500))
                .keyUp(Keys.ARROW_UP)
                .perform();
        soon(() -> assertThat(browser.find("#activity").getText()).contains("steered by hand"));
        browser.click("#resume");
        lab.awaitStatus(status -> status.robots().get(2).steered() == null);
    }

    @Test
    void startIsNotOfferedDuringARunAndTheFocusStaysNearIt() throws IOException {
        browser.click("#stop");
        browser.type("#start", Keys.SPACE);
        browser.find("#fleet-state.running");
        assertThat(browser.find("#start").isEnabled()).isFalse();
        soon(() -> assertThat(script("return document.activeElement.id")).isEqualTo("start-holder"));
        new Actions(browser.driver).sendKeys(Keys.TAB).perform();
        assertThat(
                        script(
                                "return document.activeElement.id + ' ' + getComputedStyle(document.activeElement).outlineWidth"))
                .isEqualTo("stop 3px");
        browser.click("#stop");
        browser.click("#self-test");
        soon(() -> assertThat(browser.find("#phase").getText()).contains("self-test"));
        assertThat(browser.texts("#verdict")).isEmpty();
        assertThat(browser.find("#start").isEnabled()).isFalse();
        shoot("self-test");
        lab.awaitStatus(status -> status.phase() == Phase.IDLE);
    }

    @Test
    void onAPhoneNoButtonMovesAndASwipeMovesNoDraft() throws IOException {
        browser.emulate(390, 844, "light");
        browser.click("#tab-formation");
        browser.click("#shape-circle");
        browser.find("#send:not(:disabled)");
        script("scrollTo(0, 0)");
        Point centre = pixelOf(Vector.zero(2));
        for (int step = 0; step <= 4; step++) {
            browser.driver.executeCdpCommand(
                    "Input.dispatchTouchEvent",
                    Map.of(
                            "type",
                            step == 0 ? "touchStart" : step < 4 ? "touchMove" : "touchEnd",
                            "timestamp",
                            1e9 + 0.02 * step,
                            "touchPoints",
                            step < 4 ? List.of(Map.of("x", centre.x + 25 * step, "y", centre.y)) : List.of()));
        }
        assertThat(browser.find(".fields input").getDomProperty("value")).isEqualTo("0");
        Rectangle stop = browser.find("#stop").getRect();
        browser.click("#stop");
        browser.find("#start:not(:disabled)");
        assertThat(browser.find("#stop").getRect().x).isEqualTo(stop.x);
        assertThat(browser.find("#start").getRect().x + browser.find("#start").getRect().width)
                .isLessThan(stop.x);
    }

    @Test
    void aLateCommandExpiresAndAStopDoesNot() throws Exception {
        HttpClient client = HttpClient.newHttpClient();
        Function<String, HttpRequest.Builder> to =
                route -> HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + lab.port + "/api/" + route));
        long clock = Long.parseLong(client.send(to.apply("status").build(), HttpResponse.BodyHandlers.discarding())
                .headers()
                .firstValue(CommandExpiry.HEADER)
                .orElseThrow());
        for (String row : List.of("goals 12000 409", "stop 12000 200", "start 0 409")) {
            String[] words = row.split(" ", -1);
            HttpResponse<String> answer = client.send(
                    to.apply(words[0])
                            .header(CommandExpiry.HEADER, String.valueOf(clock - Long.parseLong(words[1]) - 1))
                            .POST(HttpRequest.BodyPublishers.ofString(
                                    words[0].equals("goals") ? "{\"r1\": [1, 1]}" : ""))
                            .build(),
                    HttpResponse.BodyHandlers.ofString());
            assertThat(answer.statusCode()).as(answer.body()).isEqualTo(Integer.parseInt(words[2]));
        }
        assertThat(lab.status().running()).isFalse();
    }

    @Test
    void greyedControlsDoNothingAndThePageComesBackWithItsStation() throws IOException {
        lab.stopStation();
        browser.find("#lost");
        assertThat(browser.find(".lost").getDomProperty("inert")).isEqualTo("true");
        browser.driver.executeAsyncScript("setTimeout(arguments[0], 8000)");
        lab.startStation("restarted.db");
        await().atMost(Duration.ofSeconds(4)).until(() -> browser.texts("#lost").isEmpty());
        lab.awaitAll(robot -> true);
    }

    @Test
    void aRouteCanBeEditedAndSavedAfterItIsSentAndOutlastsANewShape() throws IOException {
        lab.tell(
                "formation",
                Files.writeString(
                        folder.resolve("route.yaml"),
                        "{shape: circle, radius: 0.4, at: [-0.6, -0.2], waypoints: [[1, -0.2], [1, 0.6]], speed: 0.02}"));
        browser.downloadTo(folder);
        browser.click("#tab-formation");
        browser.find("#sent-route");
        browser.click("#save");
        soon(() -> assertThat(folder.resolve("formation.yaml")).content().contains("waypoints: [[1, -0.2], [1, 0.6]]"));
        browser.click("#edit-current");
        browser.find("#which-point");
        browser.click("#tab-trials");
        browser.click("#tab-live");
        soon(() -> assertThat(browser.find("#which-point").getText()).contains("waypoint 2"));
        shoot("formation");
        browser.click("#discard");
        browser.click("#shape-wedge");
        browser.click("#send");
        lab.awaitStatus(status -> status.formation().equals("wedge"));
        assertThat(lab.status().route()).endsWith(Vector.of(1, 0.6));
        lab.tell("formation", Files.writeString(folder.resolve("places.csv"), "x,y\n-1,-0.4\n-0.2,-0.4\n-0.6,0.5\n"));
        browser.click("#edit-current");
        soon(() -> assertThat(browser.find(".fields input").getDomProperty("value"))
                .as("it turns about its own middle")
                .isEqualTo("-0.6"));
    }

    @Test
    void theMapHasMostOfTheWindowAndOnlyWhatAppliesIsShown() throws IOException {
        Rectangle map = browser.find(".map > canvas").getRect();
        assertThat(map.width * map.height).isGreaterThan(1280 * 800 / 2);
        soon(() -> assertThat(browser.texts(".plot h2"))
                .contains("Estimated localization error, m")
                .doesNotContain("Total bearing error, m²"));
        soon(() -> assertThat(browser.find(".key").getText()).contains("navigation"));
        browser.click("#tab-gains");
        soon(() -> assertThat(browser.find(".pane").getText())
                .contains("alpha", "per second", "It is safe between 0 and")
                .doesNotContain("theta"));
        shoot("gains");
        lab.tell("set", "gains.alpha=0.00002");
        lab.tell("set", "gains.alpha=0.1");
        lab.tell("stop", "--emergency");
        browser.click("#tab-log");
        soon(() -> assertThat(browser.find("body").getText())
                .contains("set gains.alpha to 0.00002")
                .doesNotContainPattern("\\dE-\\d|\\d{12}|null"));
        shoot("log");
    }

    @Test
    void plotsBreakAtAGapAndTheirTicksAreTrue() {
        assertThat(module(
                        "Plots.js", "JSON.stringify(module.withGaps([[0, 1], [0.5, 2], [1, 3], [9, 4], [9.5, 5]])[1])"))
                .isEqualTo("[1,2,3,null,4,5]");
        assertThat(module("Plots.js", "[1.5e-5, 0.1 + 0.2, 1000.25].map(module.tickLabel).join(' ')"))
                .isEqualTo("1.5e-5 0.3 1000.25");
    }

    @Test
    void aStoppedTrialsFiguresStayAsTheyAre() throws Exception {
        browser.driver.executeAsyncScript("setTimeout(arguments[0], 2000)");
        lab.tell("stop");
        String figures =
                "const get = (route) => fetch(route).then((answer) => answer.json()); const trial = '/api/trials/' + encodeURIComponent('%s');"
                                .formatted(lab.status().trial())
                        + "setTimeout(() => get(trial).then((all) => arguments[0]([all.seconds, all.running_seconds])), 5000)";
        assertThat((List<?>) browser.driver.executeAsyncScript(figures))
                .doesNotContainNull()
                .isEqualTo(browser.driver.executeAsyncScript(figures));
    }

    @Test
    void trialsAreListedSearchedAndCompared() throws IOException {
        Path fleet = Needs.ROOT.resolve("examples/controllers/bearing-formation.yaml");
        Shell.covey("sim", fleet, "--seconds", 20, "--log", folder.resolve("LONG.DB"));
        Shell.covey("sim", fleet, "--seconds", 2, "--set", "gains.alpha=0.07", "--log", folder.resolve("short"));
        lab.tell("stop");
        assertThat(lab.tell("trial", "परीक्षण ทดลอง").err()).isEmpty();
        assertThat(lab.status().robots()).allMatch(Status.RobotStatus::present);
        // The long trial is made to come after the short one.
        script(
                "const real = fetch; window.fetch = (route, ...rest) => real(route, ...rest).then((answer) => new Promise((give) => setTimeout(() => give(answer), route.endsWith('LONG.DB') ? 1000 : 0)))");
        browser.click("#tab-trials");
        assertThat(browser.find(".listing [aria-pressed=true] b").getText())
                .as("the last that ran")
                .isEqualTo("short");
        browser.type("#trial-search", "bearing");
        soon(() -> assertThat(browser.texts(".listing b")).containsExactly("short", "LONG.DB"));
        assertThat(browser.texts(".listing .state")).hasSize(2);
        browser.click(".listing li:last-child button");
        browser.click(".listing li:first-child button");
        browser.click(".listing li:last-child .compare");
        soon(() -> assertThat(browser.texts(".comparison thead th"))
                .hasSize(2)
                .first()
                .asString()
                .startsWith("short"));
        assertThat(browser.texts(".comparison .gains").get(0)).contains("alpha 0.07");
        assertThat(browser.texts(".comparison .outcome")).hasSize(2).allMatch(text -> text.contains("robots are"));
        soon(() -> assertThat(Integer.parseInt(browser.find(".records .plot").getAttribute("data-lines")))
                .isEqualTo(2 * FleetFile.read(fleet).robots().size()));
        browser.type("#scrubber", Keys.END);
        soon(() -> assertThat(browser.find(".time-cursor").getAttribute("style"))
                .matches("left: (9|10)\\.?\\d*%;|left: 1?\\d\\.\\d+%;"));
        shoot("trials");
    }
}
