package dev.polyad.btd.internal;

import dev.polyad.FitRequest;
import dev.polyad.InvalidInputException;
import dev.polyad.Rank;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.data.ModelFile;
import dev.polyad.model.BlockTermModel;
import dev.polyad.model.CpModel;
import dev.polyad.model.Model;
import dev.polyad.model.TuckerModel;
import dev.polyad.numerics.ModelArrays;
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
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Block term decompositions of tensors of order 3 (De Lathauwer 2008). */
public final class BtdFamily implements ModelFamily {
    private static final int MAX_CP_RANK = 10_000;

    /** About how many matrices of the size of the CP form's Gram matrix a step holds. */
    private static final int GRAM_COPIES = 24;

    @Override
    public String id() {
        return "btd";
    }

    @Override
    public String title() {
        return "block term";
    }

    @Override
    public String description() {
        return "A sum of block terms. The rank has one entry per term, such as 2x2x1,3x3x1 or 3x2x2,2x2x2.";
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(Parameter.of("term", Parameter.Type.TEXT, "The rank of every term in a rank scan.")
                .byDefault("2x2x1"));
    }

    private static TermRank term(Shape shape, Parameters parameters) {
        List<TermRank> terms = TermRank.parse(Rank.parse(parameters.text("term")), shape);
        if (terms.size() > 1) {
            throw new InvalidInputException("'term' is the rank of one term, such as 3x3x1");
        }
        return terms.get(0);
    }

    @Override
    public RankRules rankRules(Dataset data, FitRequest<?> request, Parameters parameters, int maxRank) {
        if (maxRank > MAX_CP_RANK) {
            throw new InvalidInputException(maxRank + " terms are above the limit of " + MAX_CP_RANK);
        }
        return new TermScan(data.shape(), term(data.shape(), parameters), maxRank);
    }

    @Override
    public void check(Shape shape, FitRequest<?> request, Parameters parameters) {
        List<TermRank> ranks = TermRank.parse(request.rank(), shape);
        if (parameters.isGiven("term") && !Set.copyOf(ranks).equals(Set.of(term(shape, parameters)))) {
            throw new InvalidInputException("'term' is for a rank scan; a fit takes its terms from the rank");
        }
        for (int t = 0; t < ranks.size(); t++) {
            if (!ranks.get(t).isMatrix() && !request.constraints().isEmpty()) {
                throw new InvalidInputException("term " + (t + 1) + " (" + ranks.get(t)
                        + ") cannot be constrained: only terms of rank (L,L,1) can be kept nonnegative");
            }
        }
        if (request.start().isEmpty()) {
            long rank = Layout.cpRank(ranks);
            if (rank > MAX_CP_RANK) {
                throw new InvalidInputException("the terms " + request.rank() + " amount to " + rank
                        + " rank-one terms, above the limit of " + MAX_CP_RANK);
            }
            long rows = Arrays.stream(shape.sizes()).asLongStream().sum();
            Memory.require(rank * (GRAM_COPIES * rank + 8 * rows), "a model with terms " + request.rank());
        } else if (!(request.start().get() instanceof BlockTermModel start)) {
            throw new InvalidInputException("the start is no block term model");
        } else if (!counts(TermRank.of(start)).equals(counts(ranks))) {
            throw new InvalidInputException(
                    "the model has terms " + start.rank() + ", but " + request.rank() + " was asked for");
        }
    }

    private static Map<TermRank, Long> counts(List<TermRank> ranks) {
        return ranks.stream().collect(Collectors.groupingBy(rank -> rank, Collectors.counting()));
    }

    @Override
    public Map<String, DenseTensor> toArrays(Model model) {
        Map<String, DenseTensor> arrays = new LinkedHashMap<>();
        List<TuckerModel> terms = ((BlockTermModel) model).terms();
        for (int t = 0; t < terms.size(); t++) {
            arrays.put("core_" + t, terms.get(t).core());
            for (int mode = 0; mode < TermRank.ORDER; mode++) {
                arrays.put("factor_" + mode + "_" + t, terms.get(t).factor(mode).asTensor());
            }
        }
        return arrays;
    }

    /** An absent core is the identity in a matrix term, and otherwise zero, which a solver fits before it starts. */
    @Override
    public Model fromArrays(Map<String, DenseTensor> arrays) {
        long count = arrays.keySet().stream()
                .filter(name -> name.matches("core_\\d+|factor_\\d+_\\d+"))
                .map(name -> name.substring(name.lastIndexOf('_')))
                .distinct()
                .count();
        List<TuckerModel> terms = new ArrayList<>();
        for (int t = 0; t < Math.max(1, count); t++) {
            Matrix[] factors = ModelArrays.factors(arrays, "_" + t);
            if (factors.length != TermRank.ORDER) {
                throw new InvalidInputException("term " + (t + 1) + " has " + factors.length
                        + " factors (arrays factor_MODE_" + t + "); a block term has 3");
            }
            TermRank rank = new TermRank(factors[0].columns(), factors[1].columns(), factors[2].columns());
            if (arrays.containsKey("core_" + t)) {
                terms.add(TuckerModel.of(ModelArrays.require(arrays, "core_" + t), factors));
            } else if (rank.isMatrix() && rank.in(rank.rowMode()) == rank.in(rank.columnMode())) {
                terms.add(Terms.plain(factors));
            } else {
                terms.add(TuckerModel.of(DenseTensor.zeros(rank.core()), factors));
            }
        }
        BlockTermModel model = BlockTermModel.of(terms);
        // A model of new samples may have fewer of them than a term has columns.
        TermRank.parse(model.rank(), Shape.of(MAX_CP_RANK, MAX_CP_RANK, MAX_CP_RANK));
        return model;
    }

    @Override
    public boolean takesIncompleteTensors(FitRequest<?> request) {
        return true;
    }

    @Override
    public Model finish(Model model, FitContext context) {
        BlockTermModel canonical = CanonicalForm.of((BlockTermModel) model, context);
        TermReport.add(canonical, context);
        return canonical;
    }

    @Override
    public Optional<CpModel> asCp(Model model) {
        Layout layout = new Layout(TermRank.of((BlockTermModel) model), 1);
        return Optional.of(CpModel.of(layout.cpFactors(layout.unknowns((BlockTermModel) model))));
    }

    @Override
    public Findings compare(Model first, Model second) {
        if (first instanceof BlockTermModel one && second instanceof BlockTermModel other) {
            return Comparison.of(one, other);
        }
        throw new InvalidInputException("the family " + id() + " compares only its own models");
    }

    /** A sample's scores are its rows of every term's factor, side by side. */
    @Override
    public Scoring scoring(ModelFile file, Model model, OptionalInt mode, Parameters parameters) {
        int samples = mode.orElse(0);
        BlockTermModel blocks = (BlockTermModel) model;
        Layout layout = new Layout(TermRank.of(blocks), 1);
        Matrix stacked = Matrix.of(blocks.terms().stream()
                .flatMap(term ->
                        IntStream.range(0, term.factor(samples).columns()).mapToObj(term.factor(samples)::column))
                .toArray(double[][]::new));
        return Scoring.of(
                samples,
                stacked.transpose(),
                scores -> BlockTermModel.of(IntStream.range(0, blocks.terms().size())
                        .mapToObj(t ->
                                blocks.term(t).withFactor(samples, scores.selectColumns(layout.columns(samples, t))))
                        .toList()));
    }
}
