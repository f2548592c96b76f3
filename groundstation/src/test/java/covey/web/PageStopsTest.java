package covey.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import covey.broker.Broker;
import covey.fleet.Fleet;
import covey.message.Location;
import covey.simulation.MqttNetwork;
import covey.simulation.Network;
import covey.simulation.Simulation;
import covey.station.Station;
import covey.station.StationHandle;
import covey.station.Status;
import covey.testing.Browser;
import covey.testing.TestFleets;
import covey.trial.TrialSink;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Point;
import org.openqa.selenium.WebElement;

/** The page while a fleet runs and things go wrong. */
@Tag("long")
class PageStopsTest {
    private Browser browser;
    private Broker broker;
    private Network network;
    private StationHandle handle;
    private StationServer server;

    @BeforeEach
    void run(@TempDir Path folder) {
        browser = new Browser();
        Fleet fleet = TestFleets.grid(4, 5, 0, "safety: {lease_s: 2, stale_s: 2}\nworld: {preset: as_told}\n");
        broker = Broker.open(0);
        network = new MqttNetwork(broker, fleet.name(), 0, 0);
        handle = new Simulation(fleet, network, 0, 1, TrialSink.NONE).handle();
        server = new StationServer(
                StationService.of(fleet, handle), folder, new StationServer.Listener("127.0.0.1", 0, null, null));
        browser.driver.get(server.address());
        awaitStatus(status -> status.robots().stream().allMatch(Status.RobotStatus::present));
        start();
    }

    @AfterEach
    void end() {
        browser.close();
        server.close();
        network.close();
        broker.close();
    }

    private void start() {
        handle.command(Station::clear);
        handle.command(Station::start);
        browser.find("#fleet-state.running");
    }

    private void awaitStatus(Predicate<Status> wanted) {
        await().atMost(Duration.ofSeconds(40)).until(() -> handle.read(Station::status), wanted);
    }

    private long count(String event) {
        return handle.read(Station::status).events().stream()
                .filter(each -> each.text().equals(event))
                .count();
    }

    private void shoot(String name) throws IOException {
        browser.screenshot(name);
        browser.emulate(390, 844, "dark");
        await().until(() -> browser.find(".map > canvas").getRect().width < 390);
        browser.screenshot(name + "-phone");
    }

    private void block(String... addresses) {
        browser.driver.executeCdpCommand("Network.enable", Map.of());
        browser.driver.executeCdpCommand("Network.setBlockedURLs", Map.of("urls", List.of(addresses)));
    }

    /** The browser is told to dismiss its file dialog, as Esc would. */
    @Test
    void escStopsTheFleetWhereTheBrowserTakesTheKey() {
        browser.click("#tab-formation");
        browser.driver.executeCdpCommand("Page.setInterceptFileChooserDialog", Map.of("enabled", true, "cancel", true));
        browser.click(".editor label.button");
        awaitStatus(Status::emergencyStop);

        browser.find("#clear");
        start();
        browser.click("#tab-trials");
        browser.driver.executeCdpCommand(
                "Input.dispatchKeyEvent", Map.of("type", "keyUp", "key", "Escape", "code", "Escape"));
        awaitStatus(Status::emergencyStop);
    }

    @Test
    void aStopIsSentUntilItGetsThrough() throws IOException {
        block("*/api/*");
        browser.click("#emergency-stop");
        browser.click("#stop");
        assertThat(browser.find("#unheard").getText()).contains("emergency stop has NOT got through");
        shoot("unheard");
        assertThat(handle.read(Station::status).running()).isTrue();
        block();
        awaitStatus(Status::emergencyStop);
        await().until(() -> browser.texts("#unheard").isEmpty());
    }

    @Test
    void onMarksAsksFirst() throws IOException {
        browser.click("#locate-marks");
        assertThat(browser.find("#marks-question").getText()).contains("The fleet is running");
        browser.click("#marks-no");
        browser.click("#locate-marks");
        shoot("marks");
        assertThat(count("locate on the marks")).isZero();
        browser.click("#marks-yes");
        await().until(() -> count("locate on the marks") == 1);
    }

    @Test
    void aRobotThatDiesIsPlainToSeeOnAPhone() throws IOException {
        awaitStatus(status -> status.robots().stream().allMatch(robot -> robot.location() == Location.LOCATED));
        browser.emulate(390, 844, "dark");
        Point stopButton = browser.find("#emergency-stop").getLocation();
        browser.emulate(1440, 900, "light");
        network.remove("r3");
        await().atMost(Duration.ofSeconds(40))
                .until(() -> browser.find("#verdict").getText().startsWith("incomplete"));
        shoot("silent");
        WebElement alarm = browser.find(".alarms .banner");
        assertThat(alarm.getText()).startsWith("r3 has gone silent");
        assertThat(alarm.getRect().y).isLessThan(300);
        assertThat(browser.find("#emergency-stop").getLocation())
                .as("it stays under the thumb")
                .isEqualTo(stopButton);
    }
}
