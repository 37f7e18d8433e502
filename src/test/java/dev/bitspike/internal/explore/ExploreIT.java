package dev.bitspike.internal.explore;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bitspike.Browser;
import dev.bitspike.internal.cli.Cli;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.interactions.Actions;

/** The page in a real browser, served by the built program. */
class ExploreIT {
    @TempDir
    Path folder;

    private Process server;
    private Browser browser;
    private String address;

    @BeforeEach
    void start() throws IOException {
        browser = new Browser();
        server = new ProcessBuilder("target/bitspike", "explore", "--port", "0")
                .redirectErrorStream(true)
                .start();
        address = server.inputReader().readLine().replaceFirst("Open (\\S+) .*", "$1");
        assertThat(URI.create(address).getHost()).isEqualTo("127.0.0.1");
        browser.driver()
                .executeCdpCommand(
                        "Browser.setDownloadBehavior", Map.of("behavior", "allow", "downloadPath", folder.toString()));
        browser.open(address).await("document.getElementById('working').textContent !== ''");
        element("play").sendKeys(Keys.ENTER);
        element("position").sendKeys(Keys.END);
    }

    @org.junit.jupiter.api.AfterEach
    void stop() {
        if (browser != null) {
            browser.close();
            server.destroy();
        }
    }

    private WebElement element(String id) {
        return browser.driver().findElement(By.id(id));
    }

    private double figure(String id) {
        return Double.parseDouble(element(id).getText().replaceFirst(" .*", ""));
    }

    private void awaitView(String field) {
        browser.await("new URL(document.getElementById('model').href).searchParams.get('" + field
                + "') === document.getElementById('" + field + "').value");
    }

    private void type(String field, String text) {
        element(field).sendKeys(Keys.chord(Keys.CONTROL, "a"), text, Keys.ENTER);
    }

    private Path download(String link, String name) throws InterruptedException {
        element(link).sendKeys(Keys.ENTER);
        for (int tries = 0; tries < 1200 && folder.resolve(name).toFile().length() == 0; tries++) {
            Thread.sleep(50);
        }
        return folder.resolve(name);
    }

    @Test
    void draggingNarrowingAndDownloading() throws IOException, InterruptedException {
        type("current", "0.15 nA");
        awaitView("current");
        assertThat(List.of(element("rheobase").getText(), element("spikes").getText()))
                .containsExactly("200 pA", "0");

        WebElement slider = element("current-slider");
        int width = slider.getSize().getWidth();
        new Actions(browser.driver())
                .moveToElement(slider, -width / 5, 0)
                .clickAndHold()
                .moveByOffset(width / 10, 0)
                .moveByOffset(width / 10, 0)
                .release()
                .perform();
        awaitView("current");
        assertThat(Double.parseDouble(element("current").getDomProperty("value")))
                .isGreaterThan(200);
        assertThat(figure("spikes")).isPositive();

        type("current", "190");
        awaitView("current");
        double wide = figure("rms");
        element("state_bits-slider").sendKeys(Keys.ARROW_LEFT.toString().repeat(13));
        awaitView("state_bits");
        assertThat(element("state_bits").getDomProperty("value")).isEqualTo("11");
        assertThat(figure("rms")).isGreaterThan(10 * wide);

        type("current", "330");
        awaitView("current");
        assertThat(Cli.run("run", download("model", "model.yaml"), "--json", "-")
                        .expect(0)
                        .json()
                        .get("spikes")
                        .asDouble())
                .isPositive()
                .isEqualTo(figure("spikes"));
        try (ZipFile zip = new ZipFile(download("vectors", "vectors.zip").toFile())) {
            assertThat(zip.getEntry("vectors/Makefile")).isNotNull();
        }

        element("next-spike").sendKeys(Keys.SPACE);
        browser.await("document.getElementById('working').textContent.includes('not spike is false')");
        assertThat(browser.errors()).isEmpty();
        assertThat(browser.requests()).allMatch(url -> url.startsWith(address));
    }

    @Test
    void anInvalidValueKeepsTheLastGoodPlotAndThePageFitsAPhone() {
        String spikes = element("spikes").getText();
        type("r_m", "5 mV");
        browser.await("document.getElementById('error-r_m').textContent.includes('not a unit of resistance')");
        assertThat(element("spikes").getText()).isEqualTo(spikes).isNotEqualTo("0");
        type("r_m", "100");
        browser.await("document.getElementById('error-r_m').textContent === ''");
        browser.driver()
                .executeCdpCommand(
                        "Emulation.setDeviceMetricsOverride",
                        Map.of("width", 375, "height", 740, "deviceScaleFactor", 2, "mobile", true));
        browser.await("innerWidth === 375 && document.documentElement.scrollWidth <= 375");
    }

    @Test
    void aRuleHasAKnobForEachRegisterAndAWorkedStep() throws IOException {
        server.destroy();
        server = new ProcessBuilder("target/bitspike", "explore", "--rule", "rule:subtract", "--port", "0")
                .redirectErrorStream(true)
                .start();
        browser.open(server.inputReader().readLine().replaceFirst("Open (\\S+) .*", "$1"))
                .await("document.getElementById('working').textContent !== ''");
        assertThat(figure("spikes")).isPositive();
        type("knob-input", "0");
        browser.await("document.getElementById('spikes').textContent === '0'");
        type("knob-threshold", "-5");
        browser.await("document.getElementById('error-knob-threshold').textContent.includes('whole number')");
        assertThat(element("working").getText()).contains("input = 0");
    }
}
