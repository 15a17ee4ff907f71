package dev.polyad.sopd.internal;

import dev.polyad.FitRequest;
import dev.polyad.InvalidInputException;
import dev.polyad.Rank;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.data.ModelFile;
import dev.polyad.model.CpModel;
import dev.polyad.model.Model;
import dev.polyad.numerics.CpModels;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.ModelFamily;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Parameters;
import dev.polyad.spi.RankRules;
import dev.polyad.spi.Scoring;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Memory;
import dev.polyad.tensor.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** The symmetric outer product decomposition (Li 2013, chapter 5): a CP model in which groups of modes share a factor. */
public final class SopdFamily implements ModelFamily {
    private static final int MAX_RANK = 10_000;
    private static final double CANCELLING_COSINE = -0.9;
    private static final double LEAST_RELATIVE_WEIGHT = 1e-8;

    @Override
    public String id() {
        return "sopd";
    }

    @Override
    public String title() {
        return "symmetric CP";
    }

    @Override
    public String description() {
        return "A sum of rank-one terms in which symmetric modes share a factor. The rank is one number.";
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(
                Parameter.of(
                                Symmetry.SETTING,
                                Parameter.Type.TEXT,
                                "The groups of modes that share a factor, as 0,1 or 0,2;1,3. By default they are detected.")
                        .asOption(";"),
                Parameter.flag(
                        SymmetricData.SYMMETRIZE,
                        "Whether to average the data over those modes, instead of refusing asymmetry."));
    }

    @Override
    public Dataset prepare(Dataset data, Parameters parameters) {
        return SymmetricData.prepare(data, parameters);
    }

    @Override
    public void check(Shape shape, FitRequest<?> request, Parameters parameters) {
        int rank = request.rank().single();
        if (rank > MAX_RANK) {
            throw new InvalidInputException("sopd takes a rank of at most " + MAX_RANK + ", not " + rank);
        }
        Model start = request.start().orElse(null);
        if (start == null) {
            long rows = Arrays.stream(shape.sizes()).asLongStream().sum();
            Memory.require(rank * (16 * rows + 8L * rank * shape.order()), "a symmetric model of rank " + rank);
        } else if (!(start instanceof CpModel cp && cp.rank() == rank)) {
            throw new InvalidInputException("the start must be a CP model of rank " + rank + ", but it is a " + start);
        }
    }

    @Override
    public Map<String, DenseTensor> toArrays(Model model) {
        return CpModels.toArrays((CpModel) model);
    }

    @Override
    public Model fromArrays(Map<String, DenseTensor> arrays) {
        return CpModels.fromArrays(arrays);
    }

    @Override
    public Model finish(Model model, FitContext context) {
        CpModel canonical = CanonicalForm.of((CpModel) model, new TiedProblem(context));
        double[] weights = canonical.weights();
        long used = Arrays.stream(weights)
                .filter(weight -> Math.abs(weight) > LEAST_RELATIVE_WEIGHT * Math.abs(weights[0]))
                .count();
        for (String pair : cancellingPairs(canonical)) {
            context.findings()
                    .warn("Components " + pair
                            + " largely cancel each other, so neither should be interpreted; try another rank.");
        }
        if (used < weights.length) {
            context.findings()
                    .warn("Only " + used + " of the " + weights.length + " components contribute to the fit.");
        }
        return canonical;
    }

    /** Of a model in canonical form, as in "1 and 2". */
    static List<String> cancellingPairs(CpModel model) {
        double[] weights = model.weights();
        Matrix cosines = CpModels.congruence(model, model);
        List<String> pairs = new ArrayList<>();
        for (int r = 0;
                r < weights.length && Math.abs(weights[r]) > LEAST_RELATIVE_WEIGHT * Math.abs(weights[0]);
                r++) {
            for (int s = 0; s < r; s++) {
                if (cosines.get(r, s) * Math.signum(weights[r]) * Math.signum(weights[s]) < CANCELLING_COSINE) {
                    pairs.add((s + 1) + " and " + (r + 1));
                }
            }
        }
        return pairs;
    }

    @Override
    public RankRules rankRules(Dataset data, FitRequest<?> request, Parameters parameters, int maxRank) {
        check(data.shape(), request.rank(Rank.of(maxRank)), parameters);
        return new TiedRankRules(data.shape(), Symmetry.of(data, parameters), maxRank);
    }

    @Override
    public Findings compare(Model first, Model second) {
        if (first instanceof CpModel one && second instanceof CpModel other) {
            return CpModels.compare(one, other);
        }
        throw new InvalidInputException("the family " + id() + " compares only its own models");
    }

    /** Only a mode that shares its factor with no other can hold samples; by default the first such. */
    @Override
    public Scoring scoring(ModelFile file, Model model, OptionalInt mode, Parameters parameters) {
        CpModel cp = (CpModel) model;
        int[] free = IntStream.range(0, cp.factors().size())
                .filter(one -> cp.factors().stream()
                                .filter(other -> Arrays.equals(
                                        other.data(), cp.factor(one).data()))
                                .count()
                        == 1)
                .toArray();
        int samples = mode.orElse(free.length == 0 ? 0 : free[0]);
        if (Arrays.binarySearch(free, samples) < 0) {
            throw new InvalidInputException(
                    "mode " + samples + " shares its factor with another, so it cannot hold new samples");
        }
        return CpModels.scoring(cp, samples);
    }
}
