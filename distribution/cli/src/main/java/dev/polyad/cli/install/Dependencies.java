package dev.polyad.cli.install;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Which jars each artefact of a distribution needs, from the tree that Maven wrote when it built the full one. */
final class Dependencies {
    static final String FILE = "dependencies.txt";

    /** A branch, then group:artifact:jar[:classifier]:version:scope; in brackets if it is listed in full elsewhere. */
    private static final Pattern LINE =
            Pattern.compile("([-+|\\\\ ]+)(\\(?)[^:]+:([^:]+):\\w+:(?:([^: ]+):)?([^: ]+):[a-z]+(?:[ )].*)?");

    private static final int INDENT = 3;

    private final Map<String, Set<String>> needs = new HashMap<>();
    private final Map<String, Set<Path>> jars = new TreeMap<>();

    /** Reads the tree in a {@code lib} folder. Only the jars that are there count. */
    Dependencies(Path lib) throws IOException {
        List<String> ancestors = new ArrayList<>();
        for (String text : Files.readAllLines(lib.resolve(FILE))) {
            Matcher line = LINE.matcher(text);
            if (!line.matches()) {
                continue;
            }
            String artifact = line.group(3);
            int depth = line.group(1).length() / INDENT - 1;
            ancestors.subList(depth, ancestors.size()).clear();
            if (depth > 0) {
                needs.computeIfAbsent(ancestors.get(depth - 1), parent -> new HashSet<>())
                        .add(artifact);
            }
            ancestors.add(artifact);
            Path jar = lib.resolve(
                    artifact + "-" + line.group(5) + (line.group(4) == null ? "" : "-" + line.group(4)) + ".jar");
            if (Files.isRegularFile(jar)) {
                jars.computeIfAbsent(artifact, name -> new HashSet<>()).add(jar);
            }
        }
    }

    Set<String> installed() {
        return jars.keySet();
    }

    /** The jars of these artefacts and of all that they need. */
    Set<Path> jarsOf(List<String> artifacts) {
        Set<Path> found = new TreeSet<>();
        Set<String> seen = new HashSet<>();
        Deque<String> open = new ArrayDeque<>(artifacts);
        while (!open.isEmpty()) {
            String artifact = open.remove();
            if (seen.add(artifact)) {
                found.addAll(jars.getOrDefault(artifact, Set.of()));
                open.addAll(needs.getOrDefault(artifact, Set.of()));
            }
        }
        return found;
    }
}
