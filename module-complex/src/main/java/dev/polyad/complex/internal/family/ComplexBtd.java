package dev.polyad.complex.internal.family;

import dev.polyad.FitRequest;
import dev.polyad.InvalidInputException;
import dev.polyad.Rank;
import dev.polyad.complex.internal.algebra.ComplexTensors;
import dev.polyad.complex.internal.model.Term;
import dev.polyad.complex.internal.model.TermSum;
import dev.polyad.data.Dataset;
import dev.polyad.model.Model;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Parameters;
import dev.polyad.spi.RankRules;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** A sum of complex Tucker terms (De Lathauwer 2008). */
public final class ComplexBtd extends SumFamily {
    private static final String TERM = "term";

    /** For the service loader. */
    public ComplexBtd() {
        super("btd", "block term");
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(Parameter.of(TERM, Parameter.Type.TEXT, "The rank of every term in a rank scan.")
                .byDefault("2x2x1"));
    }

    @Override
    public List<int[]> ranks(Rank rank, Shape shape) {
        List<int[]> ranks = List.of(rank.terms());
        for (int[] sizes : ranks) {
            String name = "the term " + Shape.of(sizes);
            checkedCore(sizes, ComplexTensors.sizes(shape), name);
            if (IntStream.range(0, sizes.length)
                    .anyMatch(
                            mode -> sizes[mode] > Shape.of(sizes).with(mode, 1).cells())) {
                throw new InvalidInputException(
                        name + " is impossible: one of its ranks is above the product of the others");
            }
        }
        return ranks;
    }

    @Override
    public void check(Shape shape, FitRequest<?> request, Parameters parameters) {
        super.check(shape, request, parameters);
        if (parameters.isGiven(TERM)
                && !ranks(request.rank(), shape).stream()
                        .allMatch(sizes -> Arrays.deepEquals(
                                new int[][] {sizes},
                                Rank.parse(parameters.text(TERM)).terms()))) {
            throw new InvalidInputException(
                    "'term' is the rank of one term, for a rank scan; a fit takes its terms from the rank");
        }
    }

    @Override
    public Map<String, DenseTensor> toArrays(Model model) {
        Map<String, DenseTensor> arrays = new LinkedHashMap<>();
        List<Term> terms = ((TermSum) model).terms();
        IntStream.range(0, terms.size()).forEach(t -> put(terms.get(t), "_" + t, arrays));
        return arrays;
    }

    @Override
    public Model fromArrays(Map<String, DenseTensor> arrays) {
        long count = arrays.keySet().stream()
                .filter(name -> name.matches("factor_0_\\d+"))
                .count();
        List<Term> terms = LongStream.range(0, Math.max(1, count))
                .mapToObj(t -> term(arrays, "_" + t))
                .toList();
        if (terms.stream()
                        .map(term -> new TermSum(List.of(term)).shape())
                        .distinct()
                        .count()
                > 1) {
            throw new InvalidInputException("the terms describe tensors of different shapes");
        }
        return new TermSum(terms);
    }

    @Override
    public RankRules rankRules(Dataset data, FitRequest<?> request, Parameters parameters, int maxRank) {
        String term = parameters.text(TERM);
        return new ComplexScan(
                this,
                data.shape(),
                IntStream.rangeClosed(1, requireFew(maxRank))
                        .mapToObj(count -> Rank.parse(String.join(",", Collections.nCopies(count, term))))
                        .toList(),
                Optional.of("The recommended rank is the number of terms of rank " + term
                        + "; the setting 'term' chooses another."));
    }
}
