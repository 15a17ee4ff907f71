package dev.polyad.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.spi.ToolProvider;

/** Compiles small plugins against the API alone, as an outside author would. */
final class PluginJar {
    private static final String IMPORTS =
            "import dev.polyad.*; import dev.polyad.data.*; import dev.polyad.spi.*; import java.util.*;\n";

    private PluginJar() {}

    /** The source of a command that has an option {@code --count}. */
    static String command(String id, String constructor, String note) {
        return """
                public class Sample implements Command {
                    public Sample() { %s }
                    public String id() { return "%s"; }
                    public String description() { return "Is 100%% a sample."; }
                    public List<Parameter> parameters() { return List.of(Parameter.integer("count", 1, "How many.")); }
                    public Findings run(Invocation call) {
                        return Findings.builder().metric("count", call.parameters().integer("count")).note(%s).build();
                    }
                }
                """.formatted(constructor, id, note);
    }

    /**
     * Writes a jar whose class {@code Sample} is a service.
     *
     * @param header a line for the manifest, or nothing
     * @param libraries whole sources of further classes, none of them public
     */
    static void write(Path jar, String service, String source, String header, String... libraries) throws IOException {
        writeAgainst(jar, jar, service, source, header, libraries);
    }

    /** The same for a public class of any name, which may use the classes of another jar. */
    static void writeAgainst(Path other, Path jar, String service, String source, String header, String... libraries)
            throws IOException {
        String name = source.replaceFirst("(?s).*?public class (\\w+).*", "$1");
        Path work = Files.createTempDirectory(Files.createDirectories(jar.getParent()), ".sources");
        List<String> arguments = new ArrayList<>(List.of("-proc:none", "-d", work.toString(), "-cp"));
        arguments.add(Project.find(Project.IMAGE.resolve("lib"), ".jar").stream()
                        .filter(path -> path.getFileName().toString().startsWith("framework-api"))
                        .findFirst()
                        .orElseThrow()
                + File.pathSeparator
                + other);
        arguments.add(Files.writeString(work.resolve(name + ".java"), IMPORTS + source + String.join("\n", libraries))
                .toString());
        assertEquals(
                0,
                ToolProvider.findFirst("javac")
                        .orElseThrow()
                        .run(System.out, System.err, arguments.toArray(String[]::new)));
        Manifest manifest = new Manifest();
        manifest.getMainAttributes().putValue("Manifest-Version", "1.0");
        if (!header.isEmpty()) {
            manifest.getMainAttributes().putValue(header.split(": ")[0], header.split(": ")[1]);
        }
        try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar), manifest)) {
            for (Path compiled : Project.find(work, ".class")) {
                out.putNextEntry(new JarEntry(compiled.getFileName().toString()));
                Files.copy(compiled, out);
            }
            out.putNextEntry(new JarEntry("META-INF/services/dev.polyad.spi." + service));
            out.write((name + "\n").getBytes(StandardCharsets.UTF_8));
        }
    }
}
