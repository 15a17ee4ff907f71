package dev.polyad.tests;

import static dev.polyad.tests.Run.polyad;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.InvalidInputException;
import dev.polyad.Polyad;
import dev.polyad.data.Dataset;
import dev.polyad.model.BlockTerms;
import dev.polyad.model.Cp;
import dev.polyad.model.Model;
import dev.polyad.model.Tucker;
import dev.polyad.spi.Constraint;
import dev.polyad.spi.Constraint.Trait;
import dev.polyad.spi.Parameters;
import dev.polyad.tensor.Matrix;
import dev.polyad.testkit.Planted;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the author of a plugin, or of a program around Polyad, can rely on. */
@Tag("slow")
class AuthorsIT {
    private static final String FAMILY = """
            import dev.polyad.model.*; import dev.polyad.tensor.*;
            public class Sample implements ModelFamily {
                public record Copy(DenseTensor all) implements Model {
                    public Shape shape() { return all.shape(); }
                    public DenseTensor reconstruct(int from, int to) {
                        return Tensors.select(all, 0, java.util.stream.IntStream.range(from, to).toArray());
                    }
                    public Model scaled(double factor) { return new Copy(all.map(x -> x * factor)); }
                }
                public String id() { return "copy"; }
                public String title() { return "carbon copy"; }
                public String description() { return "The data."; }
                public void check(Shape shape, FitRequest<?> request, Parameters parameters) {}
                public Map<String, DenseTensor> toArrays(Model model) { return Map.of("cells", ((Copy) model).all()); }
                public Model fromArrays(Map<String, DenseTensor> arrays) { return new Copy(arrays.get("cells")); }
                public Model finish(Model model, FitContext context) {
                    context.findings().metric(Metric.named("inkUsed").labelled("Ink").in("ml"), 3);
                    return model;
                }
            }
            """;
    private static final String DIRECT = """
            import dev.polyad.model.*; import dev.polyad.tensor.*;
            public class Direct implements Solver {
                public String id() { return "press"; }
                public String family() { return "copy"; }
                public String description() { return "Copies."; }
                public Set<Capability> capabilities() { return Set.of(Capability.DIRECT); }
                public Iteration start(FitContext context) {
                    return new Iteration() {
                        public double step() { return 0; }
                        public Model model() { return new Sample.Copy(context.data().tensor().toDense()); }
                    };
                }
            }
            """;

    @TempDir
    Path folder;

    @Test
    void aFamilyAndItsOnlySolverWorkFromTwoJarsAndLookLikeOurs() throws IOException {
        PluginJar.write(folder.resolve("z-family.jar"), "ModelFamily", FAMILY, "");
        PluginJar.writeAgainst(folder.resolve("z-family.jar"), folder.resolve("a-solver.jar"), "Solver", DIRECT, "");
        polyad("generate cp", folder.resolve("x.npy"), "--shape 3x4x2x2").succeeded();
        Run fit = polyad("fit copy", folder.resolve("x.npy"), "--plugins", folder, "--out", folder.resolve("m.npz"))
                .succeeded();
        polyad("report", folder.resolve("m.npz"), "--plugins", folder).succeeded();
        String page = Files.readString(folder.resolve("m.html"));
        for (String text : List.of("carbon copy", "Ink (ml)")) {
            assertTrue(fit.out().contains(text) && page.contains(text), text);
        }
        assertTrue(page.contains("An array of shape 3x4x2x2"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "dev.polyad.tensor.Matrix.wrap(2, 2, new double[3]);",
                "factor.get(0, 99);",
                "throw new AssertionError();"
            })
    void aBugNamesItsPluginAndExitsWithOne(String bug) throws IOException {
        PluginJar.write(folder.resolve("a.jar"), "Constraint", """
                public class Sample implements Constraint {
                    public String id() { return "buggy"; }
                    public String description() { return "Fails."; }
                    public void prox(dev.polyad.tensor.Matrix factor, double step, Parameters parameters) { %s }
                }
                """.formatted(bug), "");
        String fit = "fit cp example:fluorescence --rank 1 --constraint buggy --plugins";
        Run plain = polyad(fit, folder);
        assertEquals(1, plain.status());
        assertTrue(plain.err().matches("polyad: the constraint 'buggy' failed.*--debug.*\\R"), plain.err());
        assertTrue(polyad(fit, folder, "--debug").err().contains("Sample.prox(Sample.java"));
    }

    @Test
    void aBugInACommandIsNotBadInput() throws IOException {
        PluginJar.write(
                folder.resolve("a.jar"),
                "Command",
                PluginJar.command("sample", "", "\"\" + dev.polyad.tensor.Shape.of(0)"),
                "");
        Run run = polyad("sample --plugins", folder);
        assertEquals(1, run.status());
        assertTrue(run.err().contains("the command 'sample' failed"), run.err());
    }

    @Test
    void anExceptionOfTheCallersOwnComesBackAsItIs() {
        Polyad polyad = Polyad.load();
        Dataset data = Dataset.of(Planted.seed(1).tensor(9, 5, 4));
        RuntimeException own = new IllegalStateException("mine");
        assertSame(
                own,
                assertThrows(
                        RuntimeException.class,
                        () -> polyad.fit(data, Cp.rank(2).cancelWhen(() -> {
                            throw own;
                        }))));
        AtomicBoolean armed = new AtomicBoolean();
        RuntimeException later = new IllegalStateException("mine too");
        FitResult<?> fit = polyad.fit(data, Cp.rank(2).onProgress(progress -> {
            if (armed.get()) {
                throw later;
            }
        }));
        armed.set(true);
        assertSame(later, assertThrows(RuntimeException.class, () -> polyad.diagnose(fit)));
        assertSame(later, assertThrows(RuntimeException.class, () -> polyad.scanRanks(data, fit.request(), 2)));
    }

    @Test
    void aConstraintIsNonnegativityByItsTraitAndNotItsName() {
        Polyad polyad = Polyad.load();
        polyad.registry().add(new Constraint() {
            @Override
            public String id() {
                return "positive";
            }

            @Override
            public String description() {
                return "No negatives.";
            }

            @Override
            public void prox(Matrix factor, double step, Parameters parameters) {
                Arrays.setAll(factor.data(), i -> Math.max(0, factor.data()[i]));
            }

            @Override
            public Set<Trait> traits(Parameters parameters) {
                return Set.of(Trait.NONNEGATIVITY, Trait.FIXES_SIGN);
            }
        });
        Dataset data = Dataset.of(Planted.seed(1).nonnegativeCp(2, 6, 5, 4).reconstruct());
        assertEquals(
                0,
                polyad.fit(data, BlockTerms.ll1(1, 1).constrain(FitRequest.ALL_MODES, "positive"))
                        .relativeError(),
                1e-6);
        assertEquals(
                0,
                polyad.fit(data, Cp.rank(2).constrain(FitRequest.ALL_MODES, "positive"))
                        .relativeError(),
                1e-6);
    }

    @ParameterizedTest
    @ValueSource(strings = {"cp", "tucker", "btd", "sopd", "campaign", "fluorescence"})
    void noGeneratorWritesTwiceToOneFile(String kind) throws IOException {
        Path alias = Files.createSymbolicLink(folder.resolve("alias"), folder);
        polyad("generate", kind, folder.resolve("x.npz"), "--truth", alias.resolve("x.npz"))
                .refused("named for two outputs");
        assertFalse(Files.exists(folder.resolve("x.npz")));
    }

    @Test
    void aFitWithoutTheOptimisingCompilerSaysThatItWasScalarAndWhy() throws Exception {
        polyad("generate cp", folder.resolve("x.npy"), "--shape 100x100x100").succeeded();
        ProcessBuilder builder =
                Run.process(folder, Project.LAUNCHER, "fit cp x.npy --rank 3 --solver als --max-iter 2 --json");
        builder.environment().put("POLYAD_JAVA_OPTS", "-XX:TieredStopAtLevel=1");
        Run run = Run.of(builder, process -> {});
        assertEquals("scalar", run.json().get("kernel").asText());
        assertTrue(
                run.json().get("notes").toString().matches(".*The scalar kernels ran; .*(optimising compiler|AVX2).*"),
                run.out());
    }

    @Test
    void aCallersMistakesAreNotBlamedOnAPlugin(@TempDir Path home) {
        Polyad own = Polyad.load();
        Path file = home.resolve("x.npz");
        own.write(Dataset.of(Planted.seed(1).tensor(4, 4, 4)), file);
        Dataset values = own.read(file);
        assertThrows(
                InvalidInputException.class, () -> own.fit(values, Cp.rank(1).checkpoint(file, 0)));
        Model tucker = own.fit(values, Tucker.ranks(2, 2, 2)).model();
        assertThrows(InvalidInputException.class, () -> own.compare("cp", tucker, tucker));
        own.close();
        assertThrows(IllegalStateException.class, () -> own.scanRanks(values, Cp.rank(1), 2));
    }
}
