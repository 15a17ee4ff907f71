package dev.polyad.osgi.tests;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.osgi.framework.BundleException;

/** Gives each test an empty container. */
@Timeout(120)
abstract class InFelix {
    /** The probe's data have 1% noise. */
    static final double NOISE_LEVEL = 0.015;

    Felix felix;

    @BeforeEach
    void startFelix(@TempDir Path cache) throws BundleException {
        felix = new Felix(cache);
    }

    @AfterEach
    void stopFelix() throws Exception {
        felix.close();
    }

    static Map<String, String> fitCp(Probe probe, String solver) {
        return probe.fit("cp", "2", solver, Map.of());
    }

    static void assertFitted(Map<String, String> outcome) {
        assertTrue(Double.parseDouble(outcome.get("error")) < NOISE_LEVEL, outcome::toString);
    }

    static void assertContains(String part, Object whole) {
        assertTrue(whole.toString().contains(part), whole::toString);
    }
}
