package dev.polyad.osgi.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.polyad.Polyad;
import dev.polyad.Registry;
import dev.polyad.osgi.tests.client.Client;
import dev.polyad.spi.ModelFamily;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.osgi.framework.Bundle;

/** Every module of the distribution. The test tagged {@code scalar} runs again without the Vector API. */
class ModulesIT extends InFelix {
    private static final Probe ON_CLASS_PATH = new Client(Polyad.load());

    /** The module, its family, a rank and any settings. */
    private static final String FAMILIES = """
            module-cp | cp | 2 |
            module-hooi | tucker | 2,2,2 |
            module-btd | btd | 1x1x1,1x1x1 |
            module-parafac2 | parafac2 | 2 |
            module-complex | complex-cp | 2 |
            module-complex | complex-tucker | 2,2,2 |
            module-complex | complex-btd | 1x1x1,1x1x1 |
            module-sopd | sopd | 2 | symmetrize=true;symmetric=0,1
            module-receptor | receptor | 2 | uncertainty=0.01
            """;

    @Tag("scalar")
    @ParameterizedTest(name = "{1}")
    @CsvSource(delimiter = '|', textBlock = FAMILIES)
    void aModuleFitsWithoutTheOtherModules(String module, String family, String rank, String setting) throws Exception {
        felix.installFromLib(name -> !name.startsWith("dev.polyad."));
        felix.start(Felix.API, Felix.CORE, Felix.HOST, Felix.jar(module));
        Map<String, String> settings = Stream.ofNullable(setting)
                .flatMap(text -> Stream.of(text.split(";")))
                .map(pair -> pair.split("="))
                .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1]));

        Map<String, String> outcome = felix.probe().fit(family, rank, "auto", settings);

        assertFitted(outcome);
        assertEquals(ON_CLASS_PATH.fit(family, rank, "auto", settings).get("kernel"), outcome.get("kernel"));
        if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
            assertEquals("scalar", outcome.get("kernel"));
        }
        for (String artifact : List.of(module, "framework-core")) {
            assertEquals(Jar.of(Felix.jar(artifact)).header("Bundle-Version"), outcome.get("module " + artifact));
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

    @Test
    void theFormatsFindTheirLibraries(@TempDir Path folder) throws Exception {
        Probe probe = startEverything();
        for (String extension : List.of("npy", "npz", "mat", "h5", "csv", "xlsx", "tns")) {
            assertEquals(0, probe.roundTrip(folder.resolve("data." + extension)), extension);
        }
        probe.report(folder.resolve("report.html"));
        assertContains("<svg", Files.readString(folder.resolve("report.html")));
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void theGridFitsOnAWorker() throws Exception {
        ProcessBuilder command = new ProcessBuilder(
                "sh", Felix.HOME.resolve("bin/polyad").toString(), "worker", "--listen", "127.0.0.1:0");
        command.environment().put("POLYAD_CACHE", "");
        Process worker = command.redirectErrorStream(true).start();
        try {
            Probe probe = startEverything();
            String address = worker.inputReader()
                    .lines()
                    .filter(line -> line.startsWith("Listening on "))
                    .findFirst()
                    .orElseThrow()
                    .split(" ")[2];
            assertFitted(probe.fit("cp", "2", "als", Map.of("backend", "grid:workers=" + address)));
        } finally {
            worker.destroy();
        }
    }

    private Probe startEverything() throws Exception {
        felix.installFromLib(name -> !name.startsWith("dev.polyad."));
        for (Bundle bundle : felix.installFromLib(name -> name.startsWith("dev.polyad."))) {
            bundle.start();
        }
        felix.start(Felix.HOST);
        return felix.probe();
    }
}
