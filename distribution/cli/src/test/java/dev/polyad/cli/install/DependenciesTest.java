package dev.polyad.cli.install;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Properties;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DependenciesTest {
    @Test
    void boundsChecksAreDroppedOnlyAmongTheListedJars(@TempDir Path home) throws IOException {
        String checks = "jdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK";
        Path lib = Files.createDirectory(home.resolve("lib"));
        Files.writeString(lib.resolve(Dependencies.FILE), "+- dev.polyad:own:jar:1:compile");
        Path own = Files.createFile(lib.resolve("own-1.jar"));
        Properties before = (Properties) System.getProperties().clone();
        try {
            System.clearProperty("jdk.module.path");
            System.setProperty("polyad.home", home.toString());
            System.setProperty("java.class.path", own + File.pathSeparator + lib.resolve("other-1.jar"));
            BoundsChecks.dropIfAllCodeIsOwn();
            assertEquals(null, System.getProperty(checks));
            System.setProperty("java.class.path", own.toString());
            BoundsChecks.dropIfAllCodeIsOwn();
            assertEquals("0", System.getProperty(checks));
        } finally {
            System.setProperties(before);
        }
    }

    @Test
    void followsALibraryThatIsListedInFullUnderAnotherModule(@TempDir Path lib) throws IOException {
        Files.writeString(lib.resolve(Dependencies.FILE), """
                dev.polyad:polyad-archive:pom:1.0.0
                +- dev.polyad:module-a:jar:1.0.0:compile
                |  +- x:shared:jar:2.0:compile (version managed from 1.0)
                |  |  \\- x:deep:jar:linux:3.1.Final:runtime
                |  \\- x:own:jar:1:compile
                \\- dev.polyad:module-b:jar:1.0.0:compile
                   +- (x:shared:jar:1.5:compile - omitted for conflict with 2.0)
                   \\- x:shaded:jar:1:compile
                """);
        for (String jar : List.of("module-a-1.0.0", "module-b-1.0.0", "shared-2.0", "deep-3.1.Final-linux", "own-1")) {
            Files.createFile(lib.resolve(jar + ".jar"));
        }

        assertEquals(
                Set.of(
                        lib.resolve("module-b-1.0.0.jar"),
                        lib.resolve("shared-2.0.jar"),
                        lib.resolve("deep-3.1.Final-linux.jar")),
                new Dependencies(lib).jarsOf(List.of("module-b")));
    }
}
