package dev.polyad.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.model.CpModel;
import dev.polyad.spi.Backend;
import dev.polyad.spi.Command;
import dev.polyad.spi.Constraint;
import dev.polyad.spi.Constraint.Trait;
import dev.polyad.spi.Format;
import dev.polyad.spi.Parallel;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Parameters;
import dev.polyad.spi.Plugin;
import dev.polyad.spi.RowUpdate;
import dev.polyad.spi.StepSize;
import dev.polyad.spi.TensorOperator;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.Tensor;
import dev.polyad.tensor.Tensors;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.DynamicContainer;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.opentest4j.TestAbortedException;

/** Each fault fails the check that is meant for it. The contracts that need an engine are tried so in module-cp. */
class BrokenPluginsTest {
    private static final String UNDECLARED = "is declared as a service";

    /** None of these plugins is declared as a service, so that check must fail too. */
    private static void assertFails(PluginContract<?> contract, String... claims) {
        Set<String> failed = new TreeSet<>();
        for (DynamicNode node :
                ((DynamicContainer) contract.contract().get(0)).getChildren().toList()) {
            try {
                ((DynamicTest) node).getExecutable().execute();
            } catch (TestAbortedException skipped) {
                continue;
            } catch (Throwable failure) {
                failed.add(node.getDisplayName());
            }
        }
        assertTrue(failed.remove(UNDECLARED));
        assertEquals(new TreeSet<>(List.of(claims)), failed);
    }

    private interface Named extends Plugin {
        @Override
        default String id() {
            return "broken";
        }

        @Override
        default String description() {
            return "Has a fault.";
        }
    }

    private interface Rule extends Named, StepSize {}

    private static StepSizeContract steps(Rule rule) {
        return new StepSizeContract() {
            @Override
            protected List<StepSize> plugins() {
                return List.of(rule);
            }
        };
    }

    @Test
    void declarations() {
        assertFails(
                steps(new Rule() {
                    private int calls;

                    @Override
                    public String id() {
                        return "Has Capitals";
                    }

                    @Override
                    public List<Parameter> parameters() {
                        return List.of(Parameter.flag("same", "One."), Parameter.flag("same", "Two."));
                    }

                    @Override
                    public double choose(Line line, Parameters parameters) {
                        return 1.0 / ++calls;
                    }
                }),
                "describes itself",
                "declares usable parameters",
                "has no field that can change",
                "repeats itself");
    }

    @Test
    void stepSizes() {
        String downhill = "goes downhill where the solver's own step is the best";
        assertFails(steps((line, parameters) -> 1));
        assertFails(
                steps((line, parameters) -> -line.slope() / (2 * line.polynomial()[2])),
                "gives a finite step on any line");
        assertFails(steps((line, parameters) -> -1), downhill);
        assertFails(steps((line, parameters) -> 1.1 * line.previous()), downhill);
    }

    private record Entrywise(DoubleUnaryOperator function, Set<Trait> declared, Consumer<Matrix> afterwards)
            implements Named, Constraint {
        @Override
        public void prox(Matrix factor, double step, Parameters parameters) {
            Arrays.setAll(factor.data(), i -> function.applyAsDouble(factor.data()[i]));
            afterwards.accept(factor);
        }

        @Override
        public Set<Trait> traits(Parameters parameters) {
            return declared;
        }
    }

    private static ConstraintContract constraint(Constraint constraint) {
        return new ConstraintContract() {
            @Override
            protected List<Constraint> plugins() {
                return List.of(constraint);
            }
        };
    }

    private static ConstraintContract entrywise(DoubleUnaryOperator function, Trait... traits) {
        return constraint(new Entrywise(function, Set.of(traits), factor -> {}));
    }

    @Test
    void constraints() {
        assertFails(entrywise(x -> Math.max(0, x), Trait.FIXES_SIGN, Trait.COLUMNWISE));
        assertFails(entrywise(x -> Math.max(0, x)), "allows any sign, lacking FIXES_SIGN");
        assertFails(entrywise(x -> Math.max(-1, Math.min(1, x))), "allows any scale, lacking FIXES_SCALE");
        assertFails(entrywise(Math::rint, Trait.FIXES_SCALE), "is convex, lacking NON_CONVEX");
        assertFails(entrywise(x -> x / 2, Trait.PENALTY), "does nothing at a vanishing step");
        assertFails(entrywise(Math::abs, Trait.FIXES_SIGN, Trait.NON_CONVEX), "projects on the nearest allowed factor");
        assertFails(
                constraint(new Entrywise(
                        x -> x,
                        Set.of(Trait.COLUMNWISE, Trait.FIXES_SCALE, Trait.NON_CONVEX),
                        factor -> factor.scale(1 / Math.sqrt(factor.dot(factor))))),
                "stays finite and repeats itself",
                "treats each column alone");
    }

    @Test
    void aSolveThatIgnoresTheGramMatrix() {
        class Clipping implements Named, Constraint {
            @Override
            public void prox(Matrix factor, double step, Parameters parameters) {
                Arrays.setAll(factor.data(), i -> Math.max(0, factor.data()[i]));
            }

            @Override
            public boolean solve(Matrix gram, Matrix mttkrp, Matrix factor, Parameters parameters) {
                factor.assign(mttkrp);
                prox(factor, 1, parameters);
                return true;
            }
        }
        assertFails(constraint(new Clipping()), "solves as its proximal step would, or not at all");
    }

    private enum Fault {
        NONE,
        ADDS_TO_RESULT,
        CACHES_BY_MODE,
        EXPANDS_THE_SQUARE,
        TAKES_ANYTHING,
        UPDATES_WRONGLY
    }

    private record Loops(DenseTensor data, Fault fault, Map<Integer, Matrix> cache) implements TensorOperator {
        @Override
        public Shape shape() {
            return data.shape();
        }

        @Override
        public double squaredNorm() {
            return Tensors.inner(data, data);
        }

        @Override
        public void mttkrp(int mode, Matrix[] factors, Matrix result) {
            if (fault != Fault.CACHES_BY_MODE) {
                cache.clear();
            }
            result.scale(fault == Fault.ADDS_TO_RESULT ? 1 : 0);
            result.add(1, cache.computeIfAbsent(mode, key -> Reference.mttkrp(data, mode, factors)));
        }

        @Override
        public double squaredResidual(Matrix[] factors) {
            DenseTensor model = CpModel.of(factors).reconstruct();
            return fault == Fault.EXPANDS_THE_SQUARE
                    ? squaredNorm() - 2 * Tensors.inner(data, model) + Tensors.inner(model, model)
                    : Math.pow(Checks.distance(data.toArray(), model.toArray()), 2);
        }

        @Override
        public boolean update(int mode, Matrix[] factors, RowUpdate rule, Matrix result) {
            return fault == Fault.UPDATES_WRONGLY;
        }

        @Override
        public String kernel() {
            return "scalar";
        }
    }

    private record LoopBackend(Fault fault) implements Named, Backend {
        @Override
        public boolean isDefaultFor(Tensor tensor) {
            return false;
        }

        @Override
        public TensorOperator open(Dataset data, Parameters parameters, Parallel parallel) {
            DenseTensor values = data.tensor().toDense();
            if (fault != Fault.TAKES_ANYTHING
                    && (data.weights().isPresent() || !Double.isFinite(Tensors.inner(values, values)))) {
                throw new InvalidInputException("only complete, finite data");
            }
            return new Loops(values, fault, new HashMap<>());
        }
    }

    private static BackendContract backend(Fault fault) {
        return new BackendContract() {
            @Override
            protected List<Backend> plugins() {
                return List.of(new LoopBackend(fault));
            }
        };
    }

    @Test
    void backends() {
        String notices = "notices a factor that changed in place";
        assertFails(backend(Fault.NONE));
        assertFails(backend(Fault.ADDS_TO_RESULT), "contracts as plain loops do", notices);
        assertFails(backend(Fault.CACHES_BY_MODE), notices);
        assertFails(backend(Fault.EXPANDS_THE_SQUARE), "keeps a tiny residual accurate");
        assertFails(backend(Fault.UPDATES_WRONGLY), "updates a factor by least squares, or not at all");
        assertFails(
                backend(Fault.TAKES_ANYTHING),
                "leaves out missing cells",
                "honours weights",
                "refuses an infinite value");
    }

    /** Holds the 24 values of the contract's data, and nothing else. */
    private record Raw(String extension, boolean checksLength, boolean greedy, DoubleUnaryOperator rounding)
            implements Named, Format {
        @Override
        public List<String> extensions() {
            return List.of(extension);
        }

        @Override
        public Set<Ability> abilities() {
            return greedy ? EnumSet.allOf(Ability.class) : Set.of(Ability.READ_DATA, Ability.WRITE_DATA);
        }

        @Override
        public Match recognise(Path path, byte[] head) {
            return greedy ? Match.CONTENT : Format.super.recognise(path, head);
        }

        @Override
        public Dataset read(Path path, Parameters parameters) throws IOException {
            double[] values = new double[24];
            if (checksLength && Files.size(path) != values.length * Double.BYTES) {
                throw new InvalidInputException("the file is cut short");
            }
            ByteBuffer.wrap(Files.readAllBytes(path)).asDoubleBuffer().get(values);
            return Dataset.of(DenseTensor.wrap(Shape.of(4, 3, 2), values));
        }

        @Override
        public void write(Dataset data, Path path, Parameters parameters) throws IOException {
            ByteBuffer bytes = ByteBuffer.allocate(24 * Double.BYTES);
            bytes.asDoubleBuffer().put(data.tensor().toDense().map(rounding).toArray());
            Files.write(path, bytes.array());
        }
    }

    private static FormatContract format(Format format) {
        return new FormatContract() {
            @Override
            protected List<Format> plugins() {
                return List.of(format);
            }
        };
    }

    @Test
    void formats() {
        String reads = "recognises and reads its own file";
        assertFails(format(new Raw("raw", true, false, x -> x)));
        assertFails(format(new Raw(".RAW", true, false, x -> x)), "names its extensions and abilities", reads);
        assertFails(format(new Raw("raw", true, false, x -> (float) x)), reads);
        assertFails(format(new Raw("raw", false, false, x -> x)), "meets a damaged file with a message");
        assertFails(
                format(new Raw("raw", true, true, x -> x)),
                "leaves other files alone",
                "keeps a model",
                "writes findings");
    }

    private record Measure(String example, ToDoubleFunction<Path> size) implements Named, Command {
        @Override
        public List<String> operands() {
            return List.of("FILE");
        }

        @Override
        public List<String> examples() {
            return List.of(example);
        }

        @Override
        public Findings run(Invocation invocation) throws IOException {
            return Findings.builder()
                    .metric(
                            "size",
                            size.applyAsDouble(Path.of(invocation.operands().get(0))))
                    .build();
        }
    }

    private static CommandContract command(String example, ToDoubleFunction<Path> size) {
        return new CommandContract() {
            @Override
            protected List<Command> plugins() {
                return List.of(new Measure(example, size));
            }

            @Override
            protected List<String> operands(Command command, Path folder) throws IOException {
                return List.of(
                        Files.writeString(folder.resolve("in.txt"), "abc").toString());
            }
        };
    }

    private static double checkedSize(Path file) {
        if (!Files.exists(file)) {
            throw new InvalidInputException(file + ": no such file");
        }
        return file.toFile().length();
    }

    @Test
    void commands() {
        String example = "polyad broken in.txt";
        assertFails(command(example, BrokenPluginsTest::checkedSize));
        assertFails(command(example + " --renamed 3", BrokenPluginsTest::checkedSize), "gives examples of itself");
        assertFails(command(example, file -> file.toFile().length()), "refuses a path that it cannot use");
        assertFails(
                command(example, file -> {
                    System.out.println(checkedSize(file));
                    return 0;
                }),
                "runs, and leaves the printing to its host");
    }
}
