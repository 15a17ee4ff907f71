package dev.polyad.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.Polyad;
import dev.polyad.spi.Plugin;
import java.io.IOException;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPathConstants;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.w3c.dom.NodeList;

/** The rules between modules. */
class ArchitectureIT {
    private static final String SERVICES = "META-INF/services/";
    private static final String SHADED = ".*\\.internal\\.(ejml|pabeles|embedded|jtransforms|jlargearrays)\\..*";
    private static final String OURS = "dependencies/dependency[groupId='dev.polyad']";

    static List<Path> jars() throws IOException {
        return Project.find(Project.IMAGE.resolve("lib"), ".jar").stream()
                .filter(jar -> jar.getFileName().toString().matches("(framework|module|polyad)-.*"))
                .toList();
    }

    static List<Path> modulePoms() throws IOException {
        return Project.find(Project.ROOT, "pom.xml").stream()
                .filter(pom -> Project.ROOT.relativize(pom).toString().startsWith("module-") && pom.endsWith("pom.xml"))
                .toList();
    }

    private static List<String> select(Path pom, String path) throws Exception {
        NodeList nodes = (NodeList) XPathFactory.newInstance()
                .newXPath()
                .evaluate(
                        path,
                        DocumentBuilderFactory.newInstance()
                                .newDocumentBuilder()
                                .parse(pom.toFile()),
                        XPathConstants.NODESET);
        return IntStream.range(0, nodes.getLength())
                .mapToObj(i -> nodes.item(i).getTextContent())
                .toList();
    }

    /** Tests and applications may load another module's plugins at run time, where only its services can be reached. */
    @ParameterizedTest
    @MethodSource("modulePoms")
    void noModuleCompilesAgainstAnother(Path pom) throws Exception {
        Path module = Project.ROOT.resolve(Project.ROOT.relativize(pom).getName(0));
        List<String> needed =
                new ArrayList<>(select(pom, "/project/" + OURS + "[not(scope='test' or scope='runtime')]/artifactId"));
        for (Path submodule : Project.find(module, "pom.xml")) {
            needed.removeAll(select(submodule, "/project/artifactId"));
        }
        assertEquals(
                List.of(),
                needed.stream().filter(name -> name.startsWith("module-")).toList());

        for (Path other : Project.list(Project.ROOT)) {
            String name = other.getFileName().toString();
            if (name.startsWith("module-") && !other.equals(module)) {
                Pattern use = Pattern.compile(
                        "import (static )?dev\\.polyad\\." + name.substring("module-".length()) + "\\.");
                for (Path source : Project.find(pom.getParent(), ".java")) {
                    assertFalse(use.matcher(Files.readString(source)).find(), source + " uses " + name);
                }
            }
        }
    }

    @Test
    void theCommandLineCompilesAgainstNoModule() throws Exception {
        assertEquals(
                List.of("framework-api", "polyad-options"),
                select(Project.ROOT.resolve("distribution/cli/pom.xml"), "/project/" + OURS + "/artifactId"));
    }

    @Test
    void theBomListsEachModuleAtItsOwnVersion() throws Exception {
        String managed = "/project/dependencyManagement/" + OURS + "/*[self::artifactId or self::version]";
        String bom = String.join(" ", select(Project.ROOT.resolve("distribution/bom/pom.xml"), managed)) + " ";
        List<Path> poms = new ArrayList<>();
        for (Path descriptor : Project.find(Project.ROOT, "bnd.bnd")) {
            if (!descriptor.getParent().equals(Project.ROOT)
                    && !descriptor.startsWith(Project.ROOT.resolve("examples"))) {
                poms.add(descriptor.resolveSibling("pom.xml"));
            }
        }
        assertFalse(poms.isEmpty());
        for (Path pom : poms) {
            String own = String.join(" ", select(pom, "/project/*[self::artifactId or self::version]")) + " ";
            assertTrue(bom.contains(own), "the BOM lacks " + own);
        }
    }

    @ParameterizedTest
    @MethodSource("jars")
    void theClassPathAndTheModulePathSeeTheSameServices(Path jar) throws IOException {
        ModuleDescriptor descriptor =
                ModuleFinder.of(jar).findAll().iterator().next().descriptor();
        assertFalse(descriptor.isAutomatic());
        Map<String, Set<String>> provided = new TreeMap<>();
        descriptor.provides().forEach(clause -> provided.put(clause.service(), new TreeSet<>(clause.providers())));
        Map<String, Set<String>> listed = new TreeMap<>();
        try (ZipFile zip = new ZipFile(jar.toFile())) {
            for (ZipEntry entry : Collections.list(zip.entries())) {
                if (entry.getName().startsWith(SERVICES) && !entry.isDirectory()) {
                    String text = new String(zip.getInputStream(entry).readAllBytes(), StandardCharsets.UTF_8);
                    listed.put(
                            entry.getName().substring(SERVICES.length()),
                            new TreeSet<>(
                                    List.of(text.replaceAll("#.*", "").strip().split("\\s+"))));
                }
            }
        }
        assertEquals(provided, listed);
    }

    @ParameterizedTest
    @MethodSource("jars")
    void noStaticFieldCanChange(Path jar) throws IOException, ClassNotFoundException {
        List<Field> mutable = new ArrayList<>();
        try (ZipFile zip = new ZipFile(jar.toFile())) {
            for (ZipEntry entry : Collections.list(zip.entries())) {
                String name = entry.getName().replace('/', '.');
                // Shaded libraries are not ours.
                if (name.matches("dev\\.polyad\\.[\\w.$]+\\.class") && !name.matches(SHADED)) {
                    Class<?> type = Class.forName(
                            name.replaceFirst("\\.class$", ""),
                            false,
                            getClass().getClassLoader());
                    Arrays.stream(type.getDeclaredFields())
                            .filter(field ->
                                    Modifier.isStatic(field.getModifiers()) && !Modifier.isFinal(field.getModifiers()))
                            .forEach(mutable::add);
                }
            }
        }
        assertEquals(List.of(), mutable);
    }

    /**
     * No text in these sources is the id of a plugin, a plugin's own option or metric, or is looked for in an exception.
     * The words that are allowed mean something else there.
     */
    @ParameterizedTest
    @CsvSource({
        "framework-core/src/main/java/dev/polyad/core/internal/engine, standard",
        "framework-core/src/main/java/dev/polyad/core/internal/scan, ''",
        "framework-core/src/main/java/dev/polyad/core/internal/compression, ''",
        "framework-core/src/main/java/dev/polyad/core/internal/projection, ''",
        "distribution/cli/src/main, sparse settings fluorescence",
        "distribution/options/src/main, ''",
        "distribution/osgi/src/main/java/dev/polyad/osgi/internal/shell, ''",
        "distribution/report/src/main, html"
    })
    void theEngineAndTheHostsKnowNoPlugin(String folder, String allowed) throws IOException {
        Set<String> names = new TreeSet<>();
        for (Plugin plugin : Polyad.load().registry().all(Plugin.class)) {
            names.add(plugin.id());
            plugin.parameters().stream()
                    .filter(parameter -> parameter.optionSeparator().isPresent())
                    .forEach(parameter -> names.add(parameter.name()));
        }
        Pattern metric = Pattern.compile("(?:\\.metric|Metric\\.named)\\(\\s*\"([a-z]+[A-Z]\\w*)\"");
        for (Path source : Project.find(Project.ROOT, ".java")) {
            if (Project.ROOT.relativize(source).toString().replace('\\', '/').matches("module-(?!io).*/src/main/.*")) {
                metric.matcher(Files.readString(source)).results().forEach(found -> names.add(found.group(1)));
            }
        }
        assertTrue(
                names.containsAll(List.of("tucker", "local", "nonnegative", "workers", "qTrue", "coreConsistency")),
                names::toString);
        // The API documents this metric for every family.
        names.remove("recommendedRank");
        names.removeAll(List.of(allowed.split(" ")));
        List<String> found = new ArrayList<>();
        List<Path> sources = Project.find(Project.ROOT.resolve(folder), ".java");
        assertFalse(sources.isEmpty());
        for (Path source : sources) {
            String code = Files.readString(source);
            names.stream()
                    .filter(name -> code.contains('"' + name + '"') || code.contains("\"--" + name + '"'))
                    .forEach(name -> found.add(source.getFileName() + ": " + name));
            if (Pattern.compile("getMessage\\(\\)\\)?\\s*\\.(matches|contains|replace|startsWith|endsWith)")
                    .matcher(code)
                    .find()) {
                found.add(source.getFileName() + " reads an exception's text");
            }
        }
        assertEquals(List.of(), found);
    }

    @Test
    void onlyPolyadsOwnImplementersAreTiedToOneMinorVersion() throws IOException {
        Map<String, String> imports = new TreeMap<>();
        for (Path jar : jars()) {
            try (JarFile file = new JarFile(jar.toFile())) {
                imports.put(
                        jar.getFileName().toString().replaceFirst("-\\d.*", ""),
                        String.valueOf(file.getManifest().getMainAttributes().getValue("Import-Package")));
            }
        }
        assertTrue(
                imports.get("framework-core").matches(".*dev\\.polyad\\.spi;version=\"\\[1\\.\\d+,1\\.\\d+\\).*"),
                imports.get("framework-core"));
        assertTrue(
                imports.get("module-cp").matches(".*dev\\.polyad\\.spi;version=\"\\[1\\.\\d+,2\\).*"),
                imports.get("module-cp"));
    }

    @Test
    void theKarafFeatureNamesTheJarsThatAreShipped() throws Exception {
        List<String> shipped = Project.find(Project.IMAGE, ".jar").stream()
                .map(jar -> jar.getFileName().toString())
                .toList();
        List<String> named = select(Project.IMAGE.resolve("osgi/karaf/features.xml"), "//bundle").stream()
                .map(url -> url.replaceFirst(".*/(.*)/(.*)", "$1-$2.jar"))
                .toList();
        assertTrue(shipped.containsAll(named), named::toString);
        assertTrue(
                named.containsAll(shipped.stream()
                        .filter(jar -> jar.matches("module-(?!grid).*"))
                        .toList()),
                named::toString);
    }
}
