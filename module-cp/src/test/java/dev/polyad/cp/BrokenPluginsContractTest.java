package dev.polyad.cp;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.polyad.FitRequest;
import dev.polyad.cp.internal.CpFamily;
import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.data.Table;
import dev.polyad.model.CpModel;
import dev.polyad.model.Model;
import dev.polyad.model.TuckerModel;
import dev.polyad.numerics.CpObjective;
import dev.polyad.numerics.ModelArrays;
import dev.polyad.spi.Backend;
import dev.polyad.spi.Compressor;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Initializer;
import dev.polyad.spi.Iteration;
import dev.polyad.spi.ModelFamily;
import dev.polyad.spi.Parallel;
import dev.polyad.spi.Parameters;
import dev.polyad.spi.Plugin;
import dev.polyad.spi.Solver;
import dev.polyad.spi.Solver.Capability;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.Tensors;
import dev.polyad.testkit.CompressorContract;
import dev.polyad.testkit.InitializerContract;
import dev.polyad.testkit.ModelFamilyContract;
import dev.polyad.testkit.Planted;
import dev.polyad.testkit.PluginContract;
import dev.polyad.testkit.Reference;
import dev.polyad.testkit.SolverContract;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.DynamicContainer;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;

/** The test kit's contracts that need an engine and a family: each fault fails the check that is meant for it. */
class BrokenPluginsContractTest {
    private static final ModelFamily CP = new CpFamily();

    private static void assertFails(PluginContract<?> contract, String... claims) {
        Set<String> failed = new TreeSet<>();
        for (DynamicNode node :
                ((DynamicContainer) contract.contract().get(0)).getChildren().toList()) {
            try {
                ((DynamicTest) node).getExecutable().execute();
            } catch (Throwable failure) {
                failed.add(failure instanceof AssertionError ? node.getDisplayName() : "");
            }
        }
        failed.removeAll(Set.of("", "is declared as a service"));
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

    private enum Fault {
        NONE,
        STANDS_STILL,
        DAMPS_IN_FIXED_UNITS,
        SQUARES_ERROR,
        SHARES_FACTORS,
        IGNORES_SEED,
        SHAKES
    }

    /** Plain ALS on the data with 0 for a missing cell, whatever it claims. */
    private record Sloppy(Fault fault, Set<Capability> capabilities) implements Named, Solver {
        @Override
        public String family() {
            return "cp";
        }

        @Override
        public Iteration start(FitContext context) {
            DenseTensor data = context.data().tensor().toDense().map(x -> Double.isNaN(x) ? 0 : x);
            Backend local = context.registry().require(Backend.class, "", "local");
            CpObjective objective = new CpObjective(
                    local.open(Dataset.of(data), Parameters.of(local, Map.of()), Parallel.sequential()),
                    Parallel.sequential());
            Matrix[] factors = ((CpModel) context.start()).factorsWithWeightsIn(0);
            factors[1].data()[0] += fault == Fault.IGNORES_SEED ? 0.01 * Math.random() : 0;
            AtomicInteger steps = new AtomicInteger();
            return new Iteration() {
                @Override
                public double step() {
                    for (int mode = 0; mode < factors.length && fault != Fault.STANDS_STILL; mode++) {
                        objective
                                .normalEquations(mode, factors)
                                .damped(fault == Fault.DAMPS_IN_FIXED_UNITS ? 1e-3 : 0, factors[mode].copy())
                                .solve(factors[mode], Parallel.sequential());
                    }
                    factors[0].scale(fault == Fault.SHAKES && steps.incrementAndGet() == 4 ? 3 : 1);
                    return Math.pow(Reference.relativeError(data, model()), fault == Fault.SQUARES_ERROR ? 2 : 1);
                }

                @Override
                public Model model() {
                    CpModel live = CpModel.of(factors);
                    return fault == Fault.SHARES_FACTORS ? live : live.normalized();
                }
            };
        }
    }

    private static SolverContract solver(Fault fault, Capability... claimed) {
        return new SolverContract() {
            @Override
            protected List<Solver> plugins() {
                return List.of(new Sloppy(fault, Set.of(claimed)));
            }
        };
    }

    @Test
    void solvers() {
        assertFails(solver(Fault.NONE));
        assertFails(solver(Fault.STANDS_STILL), "fits", "fits data in other units");
        assertFails(solver(Fault.DAMPS_IN_FIXED_UNITS), "fits data in other units");
        assertFails(solver(Fault.SQUARES_ERROR), "reports its true error");
        assertFails(solver(Fault.SHARES_FACTORS), "leaves the data, the start and earlier models alone");
        assertFails(solver(Fault.IGNORES_SEED), "repeats itself");
        assertFails(solver(Fault.SHAKES), "never raises the error");
        assertFails(
                solver(Fault.NONE, Capability.WEIGHTS, Capability.CONSTRAINTS, Capability.STEP_SIZE),
                "fits around missing cells",
                "honours weights",
                "honours nonnegativity",
                "honours any constraint",
                "honours a penalty in standard units",
                "asks the step-size rule");
    }

    private record Start(String id, Function<FitContext, Model> make) implements Named, Initializer {
        @Override
        public String family() {
            return "cp";
        }

        @Override
        public Model create(FitContext context, Parameters parameters) {
            return make.apply(context);
        }
    }

    private static InitializerContract initializer(String id, Function<FitContext, Model> make) {
        return new InitializerContract() {
            @Override
            protected List<Initializer> plugins() {
                return List.of(new Start(id, make));
            }
        };
    }

    private static Model draw(FitContext context, long seed, int rank) {
        return Planted.seed(seed).cp(rank, context.data().shape().sizes());
    }

    @Test
    void initializers() {
        String missing = "copes with missing cells";
        assertFails(initializer("random", context -> draw(context, context.seed(), 2)));
        assertFails(initializer("random", context -> draw(context, 0, 2)), "follows the seed");
        assertFails(initializer("clock", context -> draw(context, System.nanoTime(), 2)), "repeats itself");
        assertFails(
                initializer("zero", context -> CpModel.of(Matrix.zeros(8, 2), Matrix.zeros(8, 2), Matrix.zeros(6, 2))),
                "makes a usable model",
                missing);
        assertFails(
                initializer(
                        "sized",
                        context -> draw(context, 0, 2)
                                .scaled(Tensors.norm(context.data().tensor().toDense()))),
                missing);
        assertFails(
                initializer("careless", context -> {
                    context.data().tensor().toDense().setFlat(0, 0);
                    return draw(context, 0, 2);
                }),
                "leaves the data alone");
    }

    /** Takes the id of CP, so that CP's solvers serve it. */
    private static final class Careless implements Named, ModelFamily {
        @Override
        public String id() {
            return "cp";
        }

        @Override
        public void check(Shape shape, FitRequest<?> request, Parameters parameters) {
            Integer.parseInt(request.rank().toString());
        }

        @Override
        public Map<String, DenseTensor> toArrays(Model model) {
            return CP.toArrays(model);
        }

        @Override
        public Model fromArrays(Map<String, DenseTensor> arrays) {
            return CpModel.of(ModelArrays.factors(arrays, ""));
        }

        @Override
        public Model finish(Model model, FitContext context) {
            return ((CpModel) model).normalized().scaled(2);
        }

        @Override
        public List<Table> tables(Model model, List<Axis> axes) {
            return List.of();
        }

        @Override
        public Findings compare(Model first, Model second) {
            return Findings.builder().metric("match", 100).build();
        }
    }

    @Test
    void families() {
        assertFails(
                new ModelFamilyContract() {
                    @Override
                    protected List<ModelFamily> plugins() {
                        return List.of(new Careless());
                    }
                },
                "refuses a rank that makes no sense",
                "turns a model into arrays and back",
                "refuses faulty arrays",
                "finishes a model without changing its tensor",
                "shows a model as it is",
                "finds a model equal to itself");
    }

    /** Keeps the first slices of each mode, at a length of its own choice. */
    private record Corner(DoubleSupplier length) implements Named, Compressor {
        @Override
        public TuckerModel compress(FitContext context, int[] ranks) {
            DenseTensor core = context.data().tensor().toDense();
            Matrix[] factors = new Matrix[ranks.length];
            for (int mode = 0; mode < ranks.length; mode++) {
                factors[mode] = Matrix.identity(core.shape().size(mode))
                        .selectColumns(IntStream.range(0, ranks[mode]).toArray());
                factors[mode].scale(length.getAsDouble());
                core = Tensors.modeProduct(core, mode, factors[mode].transpose());
            }
            return TuckerModel.of(core, factors);
        }
    }

    private static CompressorContract compressor(DoubleSupplier length) {
        return new CompressorContract() {
            @Override
            protected List<Compressor> plugins() {
                return List.of(new Corner(length));
            }
        };
    }

    @Test
    void compressors() {
        AtomicInteger calls = new AtomicInteger();
        assertFails(compressor(() -> 1), "keeps the signal");
        assertFails(
                compressor(calls::incrementAndGet),
                "keeps the signal",
                "projects on orthonormal factors of the sizes asked for",
                "repeats itself and leaves the data alone");
    }
}
