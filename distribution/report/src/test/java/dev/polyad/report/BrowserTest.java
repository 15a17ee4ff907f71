package dev.polyad.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Opens a report in headless Chromium, where probe.html inspects it. */
class BrowserTest {
    @Test
    void everyViewIsDrawnAndMarkupStaysText(@TempDir Path folder) throws IOException, InterruptedException {
        Optional<Path> chromium = Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
                .flatMap(place -> Stream.of("chromium", "chromium-browser").map(name -> Path.of(place, name)))
                .filter(Files::isExecutable)
                .findFirst();
        Assumptions.assumeTrue(chromium.isPresent(), "Chromium is not on the PATH");
        Samples.page(Samples.everyView(), folder.resolve("report.html"));
        try (InputStream probe = Objects.requireNonNull(getClass().getResourceAsStream("probe.html"))) {
            Files.copy(probe, folder.resolve("probe.html"));
        }
        List<String> command = new ArrayList<>(List.of(
                chromium.orElseThrow().toString(),
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--user-data-dir=" + folder.resolve("profile"),
                // The probe reads the report in a frame.
                "--allow-file-access-from-files",
                "--virtual-time-budget=20000",
                "--dump-dom",
                folder.resolve("probe.html").toUri().toString()));
        if (System.getProperty("user.name").equals("root")) {
            // Chromium refuses to start as root otherwise.
            command.add(1, "--no-sandbox");
        }
        Process browser = new ProcessBuilder(command)
                .redirectOutput(folder.resolve("dom.html").toFile())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        try {
            assertTrue(browser.waitFor(3, TimeUnit.MINUTES), "Chromium did not finish");
        } finally {
            browser.destroyForcibly();
        }
        String dom = Files.readString(folder.resolve("dom.html"));
        assertEquals("22 plots, 22 saved, faults: []", dom.substring(dom.indexOf("<pre>") + 5, dom.indexOf("</pre>")));
    }
}
