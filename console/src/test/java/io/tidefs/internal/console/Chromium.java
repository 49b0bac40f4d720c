package io.tidefs.internal.console;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.security.auth.module.UnixSystem;
import java.io.File;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

/** Starts the headless Chromium that is on the {@code PATH}. Nothing is downloaded. */
final class Chromium {
  private Chromium() {}

  /**
   * Without one the test is skipped, unless the system property {@code browser.required} is set.
   */
  static ChromeDriver start(Path profile) {
    Optional<File> browser = find("chromium").or(() -> find("chromium-browser"));
    Optional<File> driver = find("chromedriver");
    assumeTrue(
        Boolean.getBoolean("browser.required") || (browser.isPresent() && driver.isPresent()),
        "chromium and chromedriver are not on the PATH");

    ChromeOptions options = new ChromeOptions();
    options.setBinary(browser.orElseThrow(() -> new AssertionError("No chromium on the PATH")));
    options.addArguments(
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--window-size=1280,1200",
        "--user-data-dir=" + profile);
    if (new UnixSystem().getUid() == 0) {
      options.addArguments("--no-sandbox"); // Or it will not start as root.
    }
    options.setCapability("goog:loggingPrefs", Map.of("browser", "SEVERE"));
    return new ChromeDriver(
        new ChromeDriverService.Builder()
            .usingDriverExecutable(
                driver.orElseThrow(() -> new AssertionError("No chromedriver on the PATH")))
            .build(),
        options);
  }

  private static Optional<File> find(String program) {
    return Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
        .map(directory -> new File(directory, program))
        .filter(File::canExecute)
        .findFirst();
  }
}
