package dev.polyad.hooi.internal;

import dev.polyad.FitRequest;
import dev.polyad.InvalidInputException;
import dev.polyad.Rank;
import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.data.ModelFile;
import dev.polyad.data.Table;
import dev.polyad.hooi.internal.model.BareFactors;
import dev.polyad.hooi.internal.model.Nonnegativity;
import dev.polyad.hooi.internal.model.Ranks;
import dev.polyad.hooi.internal.model.TuckerModels;
import dev.polyad.hooi.internal.nonnegative.NonnegativeModels;
import dev.polyad.hooi.internal.solver.ListedSearch;
import dev.polyad.model.Model;
import dev.polyad.model.TuckerModel;
import dev.polyad.numerics.ErrorLevels;
import dev.polyad.numerics.ModelArrays;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.ModelFamily;
import dev.polyad.spi.Parameters;
import dev.polyad.spi.RankRules;
import dev.polyad.spi.Scoring;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Memory;
import dev.polyad.tensor.Shape;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;

/** The Tucker model. */
public final class TuckerFamily implements ModelFamily {
    /** Their factors are singular vectors of the data, which a rotation would spoil. */
    private static final Set<String> SINGULAR_VECTOR_SOLVERS = Set.of("hosvd", "st-hosvd");

    @Override
    public String id() {
        return "tucker";
    }

    @Override
    public String title() {
        return "Tucker";
    }

    @Override
    public String description() {
        return "A small core multiplied by a basis in each mode. The rank is one number per mode, or is chosen from"
                + " the target error.";
    }

    @Override
    public void check(Shape shape, FitRequest<?> request, Parameters parameters) {
        Optional<int[]> ofStart = request.start().map(BareFactors::of).map(TuckerModels::ranks);
        boolean needsNoRank = request.targetError().isPresent() || givesSingularVectors(request);
        if (!request.rank().isSpecified() && ofStart.isEmpty()) {
            if (!needsNoRank) {
                throw new InvalidInputException(
                        "a rank is needed: one whole number per mode, such as 5,3,4, or a target error to choose it from");
            }
            if (request.initializer().isPresent() || request.starts().orElse(1) > 1) {
                throw new InvalidInputException("an initializer, or several starts, need a rank");
            }
            return;
        }
        int[] ranks = Ranks.of(request.rank().isSpecified() ? request.rank() : Rank.of(ofStart.orElseThrow()), shape);
        if (ofStart.isEmpty()) {
            long largest = 0;
            for (int mode = 0; mode < ranks.length; mode++) {
                largest = Math.max(
                        largest, Shape.of(ranks).with(mode, shape.size(mode)).cells());
            }
            Memory.require(largest, "a Tucker fit of rank " + request.rank());
        } else if (!Arrays.equals(ranks, ofStart.get())) {
            throw new InvalidInputException(
                    "the model has rank " + Rank.of(ofStart.get()) + ", but rank " + request.rank() + " was asked for");
        }
    }

    private static boolean givesSingularVectors(FitRequest<?> request) {
        return SINGULAR_VECTOR_SOLVERS.contains(request.solver().id());
    }

    @Override
    public Map<String, DenseTensor> toArrays(Model model) {
        Map<String, DenseTensor> arrays = new LinkedHashMap<>();
        if (model instanceof TuckerModel tucker) {
            arrays.put("core", tucker.core());
        }
        List<Matrix> factors = BareFactors.of(model);
        for (int mode = 0; mode < factors.size(); mode++) {
            arrays.put("factor_" + mode, factors.get(mode).asTensor());
        }
        return arrays;
    }

    @Override
    public Model fromArrays(Map<String, DenseTensor> arrays) {
        Matrix[] factors = ModelArrays.factors(arrays, "");
        return arrays.containsKey("core")
                ? TuckerModel.of(ModelArrays.require(arrays, "core"), factors)
                : new BareFactors(List.of(factors));
    }

    @Override
    public boolean takesIncompleteTensors(FitRequest<?> request) {
        return ListedSearch.serves(request);
    }

    @Override
    public Model finish(Model model, FitContext context) {
        TuckerModel tucker = TuckerModels.require(model);
        int[] ranks = tucker.core().shape().sizes();
        if (!context.request().rank().isSpecified()) {
            context.findings().note("The rank is " + Rank.of(ranks) + ".");
        }
        int[] useful = Ranks.atMost(Integer.MAX_VALUE, ranks);
        if (!Arrays.equals(ranks, useful)) {
            context.findings()
                    .warn("Rank " + Rank.of(useful) + " fits as well as " + Rank.of(ranks) + ": beyond the product of"
                            + " the other modes' ranks, a mode's components are arbitrary.");
        }
        double stored = (double) tucker.core().shape().cells()
                + tucker.factors().stream().mapToLong(f -> f.data().length).sum();
        context.findings().metric("compressionRatio", model.shape().cells() / stored);
        if (Nonnegativity.isAsked(context)) {
            return finishNonnegative(tucker, useful, context.findings());
        }
        if (!context.request().constraints().isEmpty()) {
            return tucker;
        }
        return TuckerModels.withFixedSigns(
                givesSingularVectors(context.request())
                        ? tucker
                        : TuckerModels.allOrthogonal(TuckerModels.orthonormal(tucker), context.parallel()));
    }

    private static TuckerModel finishNonnegative(TuckerModel model, int[] useful, Findings.Builder findings) {
        TuckerModel canonical = NonnegativeModels.canonical(model);
        int[] used = new int[useful.length];
        Arrays.setAll(used, mode -> (int) Arrays.stream(NonnegativeModels.shares(canonical, mode))
                .filter(share -> share > ErrorLevels.ROUNDING)
                .count());
        if (Arrays.stream(used).anyMatch(count -> count == 0)) {
            findings.warn("The model is 0: no nonnegative model was found that explains any of the data.");
        } else if (IntStream.range(0, used.length).anyMatch(mode -> used[mode] < useful[mode])) {
            findings.warn("The core uses only " + Rank.of(used)
                    + " of the components; the loadings of the others, which come last, are arbitrary.");
        }
        findings.note("The components of a nonnegative Tucker model are in general not unique: other factors, with"
                + " another core, may fit as well.");
        return canonical;
    }

    @Override
    public List<Table> tables(Model model, List<Axis> axes) {
        return TuckerTables.of(TuckerModels.require(model), axes);
    }

    @Override
    public RankRules rankRules(Dataset data, FitRequest<?> request, Parameters parameters, int maxRank) {
        return new TuckerRankRules(data.shape(), maxRank);
    }

    @Override
    public Findings compare(Model first, Model second) {
        return Comparison.of(TuckerModels.require(first), TuckerModels.require(second));
    }

    @Override
    public Scoring scoring(ModelFile file, Model model, OptionalInt mode, Parameters parameters) {
        TuckerModel tucker = TuckerModels.require(model);
        int samples = mode.orElse(0);
        return Scoring.of(samples, tucker.factor(samples), scores -> tucker.withFactor(samples, scores));
    }
}
