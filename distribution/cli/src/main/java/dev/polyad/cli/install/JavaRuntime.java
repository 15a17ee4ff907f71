package dev.polyad.cli.install;

import dev.polyad.InvalidInputException;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.module.ModuleFinder;
import java.nio.file.Path;
import java.util.List;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;

/** Makes a Java runtime from the JDK that is running. */
final class JavaRuntime {
    /** All of Java SE, since a plugin dropped in later may need any of it. */
    private static final List<String> MODULES = List.of(
            "java.se",
            "jdk.incubator.vector",
            "jdk.unsupported",
            "jdk.charsets",
            "jdk.crypto.ec",
            "jdk.management",
            "jdk.net",
            "jdk.zipfs");

    private JavaRuntime() {}

    static void link(Path folder) throws IOException {
        ToolProvider jlink = ToolProvider.findFirst("jlink")
                .orElseThrow(() -> new InvalidInputException(
                        "--runtime needs jlink, which this Java lacks; set JAVA_HOME to a full JDK"));
        ModuleFinder system = ModuleFinder.ofSystem();
        StringWriter log = new StringWriter();
        PrintWriter writer = new PrintWriter(log, true);
        int status = jlink.run(
                writer,
                writer,
                "--add-modules",
                MODULES.stream().filter(name -> system.find(name).isPresent()).collect(Collectors.joining(",")),
                "--strip-java-debug-attributes",
                "--no-header-files",
                "--no-man-pages",
                "--output",
                folder.toString());
        if (status != 0) {
            throw new IOException("jlink failed: " + log.toString().strip().replaceAll("\\R", " "));
        }
    }
}
