package dev.polyad.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** The full archive, and the smaller distributions assembled from it. */
@DisabledOnOs(OS.WINDOWS)
@Execution(ExecutionMode.CONCURRENT)
@Tag("slow")
class ArchiveIT {
    private static final String README_FIT = "fit cp example:fluorescence --rank 3 --nonneg --json";

    @TempDir
    Path folder;

    private Path unpacked(Path archive) throws IOException, InterruptedException {
        Path place = Files.createDirectory(folder.resolve("my programs"));
        Run.exec(place, "tar -xzf", archive).succeeded();
        return Project.list(place).get(0);
    }

    private Run assemble(String options) throws IOException, InterruptedException {
        return Run.exec(folder, Project.LAUNCHER, "assemble", options);
    }

    @Test
    void theArchiveRunsUnderAPathWithASpaceAndThroughALink() throws IOException, InterruptedException {
        Path home = unpacked(Project.find(Project.ARCHIVES, ".tar.gz").get(0));
        Path link = Files.createSymbolicLink(folder.resolve("polyad"), folder.relativize(home.resolve("bin/polyad")));
        PluginJar.write(home.resolve("plugins/a.jar"), "Command", PluginJar.command("sample", "", "\"\""), "");

        assertEquals(0.01, Run.exec(folder, link, README_FIT).number("relativeError"), 3e-4);
        assertEquals(1, Run.exec(folder, link, "sample --json").number("count"));
        for (Page page : Page.all()) {
            assertEquals(
                    -1, Files.mismatch(Project.ROOT.resolve(page.path()), home.resolve(page.path())), page.toString());
        }
        assertTrue(Files.readString(home.resolve("bin/polyad.bat")).contains("dev.polyad.cli.Main %*\r\n"));
    }

    @Test
    void theNoticesNameEveryLibrary() throws IOException {
        String notices = Files.readString(Project.IMAGE.resolve("THIRD-PARTY.txt"));
        List<String> unnamed = Project.find(Project.IMAGE, ".jar").stream()
                .map(jar -> jar.getFileName().toString().replaceFirst("-\\d.*", ""))
                .filter(name -> !name.matches("(framework|module|polyad)-.*") && !notices.contains(name))
                .toList();

        assertEquals(List.of(), unnamed);
    }

    @Test
    void aCpDistributionIsSmallMovableAndNamesWhatItLacks() throws IOException, InterruptedException {
        Run assembled = assemble("--modules cp,io --out small --json");
        assertTrue(assembled.number("megabytes") < 8);
        assertEquals("[\"small\"]", assembled.json().get("files").toString());
        Path home = Files.move(folder.resolve("small"), folder.resolve("moved away"));
        Path launcher = home.resolve("bin/polyad");

        assertEquals(
                List.of("module-cp", "module-io"),
                Project.names(home.resolve("lib")).stream()
                        .filter(name -> name.startsWith("module-"))
                        .map(name -> name.replaceFirst("-\\d.*", ""))
                        .toList());
        assertEquals(0.01, Run.exec(folder, launcher, README_FIT, "--out m.npz").number("relativeError"), 3e-4);
        assertEquals(
                Run.exec(folder, launcher, "plugins --json").json().get("modules"),
                assembled.json().get("modules"));
        Run.exec(folder, launcher, "fit tucker example:fluorescence --rank 2,2,2")
                .refused("module-hooi");
        Run.exec(folder, launcher, "report m.npz").refused("the module report");
        Run.exec(folder, launcher, "assemble --modules btd --out x").refused("available: cp, io");
        assemble("--modules cp --out m.npz").refused("exists already");
    }

    @Test
    void aRuntimeMakesItIndependentOfJava() throws IOException, InterruptedException {
        assemble("--modules cp --runtime --out lab").succeeded();
        ProcessBuilder builder = Run.process(folder, folder.resolve("lab/bin/polyad"), README_FIT);
        builder.environment().put("JAVA_HOME", folder.resolve("no java").toString());

        assertEquals(0.01, Run.of(builder, process -> {}).number("relativeError"), 3e-4);
    }

    @Test
    void aZipKeepsTheLauncherExecutable() throws IOException, InterruptedException {
        assemble("--modules cp --out lab.zip").succeeded();

        try (FileSystem zip =
                FileSystems.newFileSystem(folder.resolve("lab.zip"), Map.of("enablePosixFileAttributes", true))) {
            assertTrue(Files.getPosixFilePermissions(zip.getPath("lab/bin/polyad"))
                    .contains(PosixFilePermission.OTHERS_EXECUTE));
        }
        assertEquals(List.of("lab.zip"), Project.names(folder));
    }

    @Test
    void anOsgiDistributionFitsInFelix() throws IOException, InterruptedException {
        assemble("--modules cp,io --osgi --out host.tar.gz").succeeded();
        Path home = unpacked(folder.resolve("host.tar.gz"));
        Run.polyad("generate cp", folder.resolve("x.npy")).succeeded();

        Run fit = Run.exec(folder, home.resolve("bin/polyad-osgi"), "fit cp x.npy --rank 3 --out m.npz");

        fit.succeeded();
        assertEquals(0, Run.polyad("info --json", folder.resolve("m.npz")).number("relativeError"), 1e-6);
    }

    @Test
    void aModuleBringsThoseThatItNeeds() throws IOException, InterruptedException {
        assertTrue(assemble("--modules audio --out sound --json")
                .json()
                .get("modules")
                .has("module-cp"));
        Path launcher = folder.resolve("sound/bin/polyad");
        Run.exec(folder, launcher, "generate mixture mix.wav --seconds 0.5 --rate 8000")
                .succeeded();
        Run.exec(folder, launcher, "separate mix.wav --sources 3 --out stems --max-iter 1")
                .succeeded();
        Run.exec(folder, launcher, "fit cp example:fluorescence --rank 1 --workers 2")
                .refused("the module grid");
    }
}
