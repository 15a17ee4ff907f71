package dev.polyad.osgi.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.polyad.Polyad;
import dev.polyad.Registry;
import dev.polyad.osgi.tests.client.Client;
import dev.polyad.spi.ModelFamily;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.osgi.framework.Bundle;

/** Runs twice: with the Vector API and without. */
class ModulesIT extends InFelix {
    private static final Probe ON_CLASS_PATH = new Client(Polyad.load());

    /** The module, its family, a rank and any setting. */
    private static final String FAMILIES = """
            module-cp | cp | 2 |
            module-hooi | tucker | 2,2,2 |
            module-receptor | receptor | 2 | uncertainty=0.01
            """;

    @ParameterizedTest(name = "{1}")
    @CsvSource(delimiter = '|', textBlock = FAMILIES)
    void aModuleFitsWithoutTheOtherModules(String module, String family, String rank, String setting) throws Exception {
        felix.installFromLib(name -> !name.startsWith("dev.polyad."));
        felix.start(Felix.API, Felix.CORE, Felix.HOST, Felix.lib(module));
        Map<String, String> settings =
                setting == null ? Map.of() : Map.of(setting.split("=")[0], setting.split("=")[1]);

        Map<String, String> outcome = felix.probe().fit(family, rank, "auto", settings);

        assertFitted(outcome);
        assertEquals(ON_CLASS_PATH.fit(family, rank, "auto", settings).get("kernel"), outcome.get("kernel"));
        if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
            assertEquals("scalar", outcome.get("kernel"));
        }
        for (String artifact : List.of(module, "framework-core")) {
            assertEquals(Jar.of(Felix.lib(artifact)).header("Bundle-Version"), outcome.get("module " + artifact));
        }
    }

    @Test
    void everyPluginOfTheClassPathIsInUseAndPublished() throws Exception {
        Probe probe = startEverything();

        assertEquals(List.of(), probe.failures());
        assertEquals(ON_CLASS_PATH.plugins(), probe.plugins());
        int published = 0;
        for (Class<?> kind : Registry.kinds()) {
            published += felix.services(kind, "(polyad.id=*)").size();
        }
        assertEquals(probe.plugins().size(), published);
    }

    @Test
    void everyFamilyHasALineAbove() {
        for (ModelFamily family : Polyad.load().registry().all(ModelFamily.class)) {
            assertContains("| " + family.id() + " |", FAMILIES);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"npy", "npz", "csv", "xlsx"})
    void aFormatFindsItsLibraries(String extension, @TempDir Path folder) throws Exception {
        assertEquals(0, startEverything().roundTrip(folder.resolve("data." + extension)));
    }

    private Probe startEverything() throws Exception {
        for (Bundle bundle : felix.installFromLib(name -> true)) {
            bundle.start();
        }
        felix.start(Felix.HOST);
        return felix.probe();
    }
}
