package dev.polyad.osgi.tests;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Polyad as another bundle sees it, in the JDK's types: the API inside the container is not the tests' own. */
public interface Probe {
    /**
     * Fits noisy data of CP rank 2, 8 x 8 x 6 and symmetric in its first two modes. Gives the provenance, and
     * {@code error}. Besides parameters, the settings may hold a {@code backend} and a constant {@code uncertainty}.
     */
    Map<String, String> fit(String family, String rank, String solver, Map<String, String> settings);

    /** As {@link #fit} with CP's default solver, but it never converges; gives {@code warnings} too. */
    Map<String, String> fitForever(Runnable afterEachIteration);

    /** Writes the data to a file, and gives the largest difference after reading it back. */
    double roundTrip(Path file);

    /** Exports what a CP fit found. */
    void report(Path file);

    /** The registry: each plugin's version, by {@code kind family id}. */
    Map<String, String> plugins();

    /** The registry's failures. */
    List<String> failures();

    /** Closes this bundle's Polyad. */
    void close();
}
