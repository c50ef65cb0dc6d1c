package utilisp.browser;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.openqa.selenium.By;
import org.openqa.selenium.Dimension;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;
import org.openqa.selenium.remote.RemoteWebDriver;

/**
 * A headless Chromium from the PATH. Selenium is given both programs, and so never looks for any on
 * the network; nor can the browser resolve a name.
 */
final class Browser implements AutoCloseable {
  private static final String MISSING =
      "the browser tests need chromium and chromedriver on the PATH";

  /** On a loaded machine the usual half minute may not do to draw every step of a replay. */
  private static final Duration SCRIPT_TIMEOUT = Duration.ofSeconds(170);

  private final ChromeDriverService service;
  private final RemoteWebDriver driver;

  private Browser(Path chromium, Path chromedriver) throws IOException {
    ChromeOptions options = new ChromeOptions().setBinary(chromium.toFile());
    options.addArguments(
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--disable-dev-shm-usage",
        "--host-resolver-rules=MAP * ~NOTFOUND",
        "--window-size=1366,900");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    options.setScriptTimeout(SCRIPT_TIMEOUT);
    options.setCapability(ChromeOptions.LOGGING_PREFS, Map.of(LogType.BROWSER, "WARNING"));
    service =
        new ChromeDriverService.Builder().usingDriverExecutable(chromedriver.toFile()).build();
    service.start();
    try {
      driver = new RemoteWebDriver(service.getUrl(), options, false);
    } catch (RuntimeException e) {
      service.stop();
      throw e;
    }
  }

  /** False, and says so, if there is no browser and {@code utilisp.browser} is not required. */
  static boolean testsShouldRun() {
    boolean run = isInstalled() || "required".equals(System.getProperty("utilisp.browser"));
    if (!run) {
      System.err.println("Skipped: " + MISSING);
    }
    return run;
  }

  static Browser start() throws IOException {
    assertThat(isInstalled()).as(MISSING).isTrue();
    return new Browser(chromium().orElseThrow(), onPath("chromedriver").orElseThrow());
  }

  private static boolean isInstalled() {
    return chromium().isPresent() && onPath("chromedriver").isPresent();
  }

  private static Optional<Path> chromium() {
    return onPath("chromium").or(() -> onPath("chromium-browser"));
  }

  private static Optional<Path> onPath(String program) {
    return Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
        .map(folder -> Path.of(folder, program))
        .filter(Files::isExecutable)
        .findFirst();
  }

  void open(Path page, String fragment) {
    driver.get(page.toUri() + fragment);
  }

  String address() {
    return driver.getCurrentUrl();
  }

  void resize(int width, int height) {
    driver.manage().window().setSize(new Dimension(width, height));
  }

  WebElement find(String selector) {
    return driver.findElement(By.cssSelector(selector));
  }

  int count(String selector) {
    return driver.findElements(By.cssSelector(selector)).size();
  }

  String text(String selector) {
    return find(selector).getDomProperty("textContent");
  }

  void press(CharSequence... keys) {
    new Actions(driver).sendKeys(keys).perform();
  }

  Object run(String script) {
    return driver.executeScript(script);
  }

  /** Script errors, and refused or failed loads, since this was last asked. */
  List<String> complaints() {
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .map(LogEntry::getMessage)
        .toList();
  }

  @Override
  public void close() {
    try {
      driver.quit();
    } finally {
      service.stop();
    }
  }
}
