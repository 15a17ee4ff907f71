package dev.polyad.osgi.tests;

import dev.polyad.osgi.tests.plugins.Idle;
import dev.polyad.spi.Solver;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A bundle under construction: a packaged jar with other headers, or some of the test classes. */
final class Jar {
    private static final String API_IMPORTS = Stream.of("", ".data", ".model", ".spi", ".tensor")
            .map(name -> "dev.polyad" + name + ";version=\"[1.0,2)\"")
            .collect(Collectors.joining(","));

    private final Map<String, byte[]> entries = new TreeMap<>();
    private final Manifest manifest;

    private Jar(Manifest manifest) {
        this.manifest = manifest;
    }

    static Jar of(Path packaged) throws IOException {
        try (JarFile file = new JarFile(packaged.toFile())) {
            Jar jar = new Jar(file.getManifest());
            for (JarEntry entry : Collections.list(file.entries())) {
                if (!entry.isDirectory() && !entry.getName().equals(JarFile.MANIFEST_NAME)) {
                    jar.entries.put(entry.getName(), file.getInputStream(entry).readAllBytes());
                }
            }
            return jar;
        }
    }

    /** The classes in one package of the tests, as version 1.0.0 of a bundle that imports the API. */
    static Jar ofPackage(String name, Class<?> member) throws IOException {
        Jar jar = new Jar(new Manifest());
        String folder = member.getPackageName().replace('.', '/');
        try (Stream<Path> files = Files.list(Path.of("target", "test-classes", folder))) {
            for (Path file : files.toList()) {
                jar.entries.put(folder + "/" + file.getFileName(), Files.readAllBytes(file));
            }
        }
        return jar.header("Manifest-Version", "1.0")
                .header("Bundle-ManifestVersion", "2")
                .header("Bundle-SymbolicName", name)
                .header("Import-Package", API_IMPORTS + "," + Probe.class.getPackageName() + ";resolution:=optional")
                .version("1.0.0");
    }

    /** A bundle that declares solvers as services. */
    static Jar ofSolvers(String name, Class<?>... solvers) throws IOException {
        return ofPackage(name, Idle.class)
                .file(
                        "META-INF/services/" + Solver.class.getName(),
                        Arrays.stream(solvers)
                                .map(Class::getName)
                                .collect(Collectors.joining("\n", "# Solvers\n", "\n")));
    }

    String header(String name) {
        return manifest.getMainAttributes().getValue(name);
    }

    Jar header(String name, String value) {
        manifest.getMainAttributes().putValue(name, value);
        return this;
    }

    Jar without(String header) {
        manifest.getMainAttributes().keySet().removeIf(name -> name.toString().equals(header));
        return this;
    }

    Jar version(String version) {
        return header("Bundle-Version", version).header("Implementation-Version", version);
    }

    Jar file(String name, String text) {
        entries.put(name, text.getBytes(StandardCharsets.UTF_8));
        return this;
    }

    InputStream open() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (JarOutputStream out = new JarOutputStream(bytes, manifest)) {
            for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
                out.putNextEntry(new JarEntry(entry.getKey()));
                out.write(entry.getValue());
            }
        }
        return new ByteArrayInputStream(bytes.toByteArray());
    }

    void writeTo(Path file) throws IOException {
        Files.write(file, open().readAllBytes());
    }
}
