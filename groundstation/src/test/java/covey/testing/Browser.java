package covey.testing;

import static org.awaitility.Awaitility.await;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.logging.Level;
import org.openqa.selenium.By;
import org.openqa.selenium.ElementNotInteractableException;
import org.openqa.selenium.NoSuchElementException;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.StaleElementReferenceException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;

/** Headless Chromium, kept off the network. */
public final class Browser implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(20);

    public final ChromeDriver driver;

    public Browser() {
        ChromeOptions options = new ChromeOptions()
                .setBinary(Needs.program("chromium"))
                .addArguments(
                        "--headless",
                        "--disable-gpu",
                        "--disable-quic",
                        "--no-first-run",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--disable-dev-shm-usage",
                        "--hide-scrollbars");
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox");
        }
        options.setCapability("goog:loggingPrefs", Map.of("browser", "ALL"));
        driver = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(new File(Needs.program("chromedriver")))
                        .build(),
                options);
        driver.manage().timeouts().implicitlyWait(PATIENCE);
        emulate(1440, 900, "light");
    }

    public void emulate(int width, int height, String scheme) {
        driver.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false));
        driver.executeCdpCommand(
                "Emulation.setEmulatedMedia",
                Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", scheme))));
    }

    public WebElement find(String selector) {
        try {
            return driver.findElement(By.cssSelector(selector));
        } catch (NoSuchElementException e) {
            throw new NoSuchElementException(
                    "The page has no " + selector + ". It says " + texts("#fleet-state, .banner, .verdict"), e);
        }
    }

    /** The page takes no input while its station is slow to be heard, so this waits for that to pass. */
    public WebElement findUsable(String selector) {
        return find(selector + ":not(:disabled, [inert] *)");
    }

    private void onceUsable(String selector, Consumer<WebElement> input) {
        await().atMost(PATIENCE.multipliedBy(2))
                .pollDelay(Duration.ZERO)
                .pollInSameThread()
                .ignoreExceptionsMatching(failure -> failure instanceof ElementNotInteractableException
                        || failure instanceof StaleElementReferenceException)
                .untilAsserted(() -> input.accept(findUsable(selector)));
    }

    public void type(String selector, CharSequence... keys) {
        onceUsable(selector, element -> element.sendKeys(keys));
    }

    public void click(String selector) {
        onceUsable(selector, this::click);
    }

    private void click(WebElement element) {
        // Selenium does not scroll to what lies under a panel's footer, as a person would.
        driver.executeScript(
                "const at = arguments[0].getBoundingClientRect();"
                        + " if (!arguments[0].contains(document.elementFromPoint(at.x + at.width / 2, at.y + at.height / 2)))"
                        + " arguments[0].scrollIntoView({block: 'center'})",
                element);
        element.click();
    }

    public List<String> texts(String selector) {
        return ((List<?>) driver.executeScript(
                        "return [...document.querySelectorAll(arguments[0])].map(each => each.textContent)", selector))
                .stream().map(String::valueOf).toList();
    }

    public List<String> consoleErrors() {
        return driver.manage().logs().get("browser").getAll().stream()
                .filter(entry -> entry.getLevel().equals(Level.SEVERE))
                .map(LogEntry::getMessage)
                .toList();
    }

    /** Into {@code target/screenshots}, for a person to look at. */
    public void screenshot(String name) throws IOException {
        screenshot(Files.createDirectories(Needs.ROOT.resolve("groundstation/target/screenshots"))
                .resolve(name + ".png"));
    }

    public void downloadTo(Path folder) {
        driver.executeCdpCommand(
                "Browser.setDownloadBehavior", Map.of("behavior", "allow", "downloadPath", folder.toString()));
    }

    public void screenshot(Path file) throws IOException {
        Files.write(file, driver.getScreenshotAs(OutputType.BYTES));
    }

    @Override
    public void close() {
        driver.quit();
    }
}
