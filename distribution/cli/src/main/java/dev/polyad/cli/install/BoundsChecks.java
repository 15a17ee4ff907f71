package dev.polyad.cli.install;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/**
 * The Vector API's check of each load and store. The kernels are faster without it, and check their sizes once per call.
 * But the switch is for the whole JVM, and a slip in anyone else's code would then overwrite the heap in silence.
 */
public final class BoundsChecks {
    /** The JDK reads this when a vector is first loaded. */
    private static final String PROPERTY = "jdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK";

    private BoundsChecks() {}

    /** Drops the checks if the class path has only the jars that the distribution was built with, and the user has not chosen. */
    public static void dropIfAllCodeIsOwn() {
        String home = System.getProperty("polyad.home");
        if (home == null || System.getProperty(PROPERTY) != null || System.getProperty("jdk.module.path") != null) {
            return;
        }
        try {
            Dependencies dependencies = new Dependencies(Path.of(home, "lib"));
            Set<Path> own = dependencies.jarsOf(List.copyOf(dependencies.installed()));
            if (Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                    .map(Path::of)
                    .allMatch(own::contains)) {
                System.setProperty(PROPERTY, "0");
            }
        } catch (IOException e) {
            // Without the list of jars, none is known to be Polyad's.
        }
    }
}
