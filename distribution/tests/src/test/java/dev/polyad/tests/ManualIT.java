package dev.polyad.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What can be checked of the manual without following it, which {@link ManualCommandsIT} does. */
class ManualIT {
    private static final Pattern LINK = Pattern.compile("]\\(([^):#]*)(?:#([^)]*))?\\)");
    private static final Pattern COMMAND =
            Pattern.compile("(?m)^(\\$ |\\S*/)?(polyad[a-z-]*|mvn|java|javac|spark-submit|karaf) +\\S");
    private static final Pattern POLYAD_COMMAND = Pattern.compile("polyad ([a-z]+(?: [a-z][a-z0-9]+(?= |$))?)(.*)");
    private static final Pattern OPTION = Pattern.compile("--[a-z][a-z0-9-]*");
    private static final Pattern BENCHMARK = Pattern.compile("benchmarks/run ([a-z0-9]+).*");

    /** SparkIT and .ci/karaf run the last two. */
    private static final Set<String> BLOCKS_THAT_ARE_RUN =
            Set.of("sh", "sh setup", "sh background", "sh maven", "sh spark", "sh karaf");

    @ParameterizedTest
    @MethodSource("dev.polyad.tests.Page#all")
    void noCommandStandsInABlockThatIsNotRun(Page page) {
        assertEquals(
                List.of(),
                page.blocks().stream()
                        .filter(block -> !BLOCKS_THAT_ARE_RUN.contains(block.info()))
                        .filter(block -> block.info().startsWith("sh")
                                || COMMAND.matcher(block.text()).find())
                        .toList());
    }

    /** These have placeholders or take too long to be run, but must name what exists. */
    @ParameterizedTest
    @MethodSource("dev.polyad.tests.Page#all")
    void commandsWithinSentencesExistAndHaveTheirOptions(Page page) {
        List<String> unknown = new ArrayList<>();
        for (String span : page.spans()) {
            Matcher command = POLYAD_COMMAND.matcher(span);
            Matcher benchmark = BENCHMARK.matcher(span);
            if (command.matches()) {
                Set<String> options = Set.copyOf(optionsIn(
                        Run.polyad(command.group(1), "--help-all").succeeded().out()));
                optionsIn(command.group(2)).stream()
                        .filter(option -> !options.contains(option) && !option.equals("--help"))
                        .forEach(option -> unknown.add(option + " in " + span));
            } else if (benchmark.matches()
                    && !Files.exists(Project.ROOT.resolve(
                            "benchmarks/src/main/java/dev/polyad/benchmarks/" + benchmark.group(1) + "/Main.java"))) {
                unknown.add(span);
            }
        }
        assertEquals(List.of(), unknown);
    }

    private static List<String> optionsIn(String text) {
        return OPTION.matcher(text).results().map(MatchResult::group).toList();
    }

    @ParameterizedTest
    @MethodSource("dev.polyad.tests.Page#all")
    void linksLeadToFilesAndHeadings(Page page) {
        List<String> broken = new ArrayList<>();
        for (MatchResult link : LINK.matcher(page.prose()).results().toList()) {
            Page target = link.group(1).isEmpty() ? page : new Page(page.path().resolveSibling(link.group(1)));
            if (!Files.exists(Project.ROOT.resolve(target.path()))
                    || (link.group(2) != null && !target.anchors().contains(link.group(2)))) {
                broken.add(link.group());
            }
        }
        assertEquals(List.of(), broken);
    }

    @Test
    void javaExamplesAreCompiledCode() throws IOException {
        StringBuilder compiled = new StringBuilder();
        for (Path source : Project.find(Project.ROOT, ".java")) {
            String path = Project.ROOT.relativize(source).toString().replace('\\', '/');
            if (path.contains("/src/test/java/") || path.startsWith("examples/")) {
                compiled.append(Files.readString(source).replaceAll("\\s", ""));
            }
        }
        List<String> strays = new ArrayList<>();
        for (Page page : Page.all()) {
            for (Page.Block block : page.blocks()) {
                if (block.info().equals("java") && compiled.indexOf(block.text().replaceAll("\\s", "")) < 0) {
                    strays.add(page + ":\n" + block.text());
                }
            }
        }
        assertEquals(List.of(), strays);
    }
}
