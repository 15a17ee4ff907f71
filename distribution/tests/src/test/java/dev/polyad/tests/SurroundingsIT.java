package dev.polyad.tests;

import static dev.polyad.tests.Run.polyad;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.Polyad;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The Unix launchers among pipes, links, damaged caches and the user's own settings. */
@DisabledOnOs(OS.WINDOWS)
@Tag("slow")
class SurroundingsIT {
    private static final String CHECKS = "jdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK";

    @TempDir
    Path folder;

    /** Runs a script in which $0 is the launcher. */
    private Run shell(String script) throws IOException, InterruptedException {
        return Run.exec(folder, "sh -c", new StringBuilder(script), Project.LAUNCHER);
    }

    @Test
    void inputMayBeAPipe() throws IOException, InterruptedException {
        polyad("generate cp", folder.resolve("x.npz"), "--shape 4x5x6").succeeded();
        for (String name : List.of("x.csv", "x.tns")) {
            polyad("convert", folder.resolve("x.npz"), folder.resolve(name)).succeeded();
        }
        for (String script : List.of(
                "cat x.npz | \"$0\" fit cp /dev/stdin --rank 1 --out m.npz",
                "gzip <x.csv | \"$0\" info /dev/stdin",
                "mkfifo p.tns; cat x.tns >p.tns & \"$0\" info p.tns")) {
            assertEquals(
                    "[4,5,6]", shell(script + " --json").json().get("shape").toString(), script);
        }
        shell("echo a,b | \"$0\" info /dev/stdin").refused("polyad: /dev/stdin: there are no rows");
        polyad("info /dev/zero").refused("device");
    }

    @Test
    @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void javaReadsEachWriterOfAPipeOnce() throws IOException, InterruptedException {
        shell("mkfifo p.csv").succeeded();
        try (Polyad polyad = Polyad.load()) {
            for (int last : new int[] {4, 5}) {
                Process writer = Run.process(
                                folder, "sh -c", new StringBuilder("printf 'a,b\\n1,2\\n3," + last + "' >p.csv"))
                        .start();
                assertEquals(
                        last,
                        polyad.read(folder.resolve("p.csv")).tensor().toDense().getFlat(3));
                assertEquals(0, writer.waitFor());
            }
        }
    }

    @Test
    void outsideCodeHasTheBoundsChecks() throws IOException, InterruptedException {
        String source = PluginJar.command("peek", "", "\"checks \" + System.getProperty(\"" + CHECKS + "\")");
        PluginJar.write(folder.resolve("plugins/a.jar"), "Command", source, "");
        assertTrue(shell("\"$0\" peek --plugins plugins").succeeded().out().contains("checks null"));
        String inLib = "cp -R \"${0%/*}/..\" own && cp plugins/a.jar own/lib && POLYAD_CACHE= sh own/bin/polyad peek";
        assertTrue(shell(inLib).succeeded().out().contains("checks null"));
        Run osgi = shell("POLYAD_JAVA_OPTS=-XshowSettings:properties sh \"$0-osgi\" --help")
                .succeeded();
        assertTrue(osgi.err().contains("polyad.home") && !osgi.err().contains(CHECKS), osgi.err());
    }

    @Test
    void aTruncatedClassArchiveIsMadeAgain() throws IOException, InterruptedException {
        String script =
                "export POLYAD_CACHE=$PWD/c; \"$0\" --version && a=$(echo c/*.jsa) && head -c 200000 $a >cut && mv -f cut $a && \"$0\" --version";
        assertEquals("", shell(script).succeeded().err());
        assertTrue(Files.size(Project.find(folder, ".jsa").get(0)) > 200_000);
    }

    @ParameterizedTest
    @ValueSource(strings = {"JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"})
    void theUsersHeapShareAndCollectorHold(String variable) throws IOException, InterruptedException {
        Run run = shell(
                        variable
                                + "='-XX:MaxRAMPercentage=13 -XX:+UseParallelGC' POLYAD_JAVA_OPTS=-XX:+PrintFlagsFinal \"$0\" --version")
                .succeeded();
        assertTrue(Pattern.compile("MaxRAMPercentage += 13\\.")
                .matcher(run.err() + run.out())
                .find());
    }

    @Test
    void aLinkToBinWorks() throws IOException, InterruptedException {
        shell("ln -s \"${0%/*}\" tools && sh tools/polyad --version && sh tools/polyad-osgi --help")
                .succeeded();
    }

    @ParameterizedTest
    @ValueSource(strings = {"LC_CTYPE=UTF-8", "LANG=xx_XX.UTF-8", "LANG=C.UTF-8 LC_TIME=xx_XX"})
    void namesSurviveALocaleThatIsNotInstalled(String setting) throws IOException, InterruptedException {
        shell("name=$(printf 'm\\303\\274.npy'); unset LC_ALL LC_CTYPE LANG; " + setting
                        + " \"$0\" generate cp \"$name\" && rm \"$name\"")
                .succeeded();
    }
}
