package dev.polyad.complex.internal.family;

import dev.polyad.FitRequest;
import dev.polyad.InvalidInputException;
import dev.polyad.Rank;
import dev.polyad.complex.internal.algebra.ComplexTensors;
import dev.polyad.complex.internal.model.TermSum;
import dev.polyad.data.Dataset;
import dev.polyad.model.Model;
import dev.polyad.spi.Parameters;
import dev.polyad.spi.RankRules;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Memory;
import dev.polyad.tensor.Shape;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** A complex core multiplied by a factor with orthonormal columns in each mode. */
public final class ComplexTucker extends ComplexFamily {
    /** For the service loader. */
    public ComplexTucker() {
        super("tucker", "Tucker");
    }

    @Override
    public List<int[]> ranks(Rank rank, Shape shape) {
        if (!rank.isSpecified()) {
            throw new InvalidInputException(
                    "a Tucker model of complex data needs a rank, such as 5,3,4; a target error cannot choose it");
        }
        int[] sizes = ComplexTensors.sizes(shape);
        int[] given = rank.perMode();
        return List.of(checkedCore(
                given.length == 1 ? Arrays.stream(sizes).map(size -> given[0]).toArray() : given,
                sizes,
                "the Tucker rank " + rank));
    }

    @Override
    void requireRoom(Shape shape, List<int[]> ranks) {
        Memory.require(8 * Shape.of(ranks.get(0)).cells(), "a complex core of shape " + Shape.of(ranks.get(0)));
    }

    @Override
    public Map<String, DenseTensor> toArrays(Model model) {
        Map<String, DenseTensor> arrays = new LinkedHashMap<>();
        put(((TermSum) model).terms().get(0), "", arrays);
        return arrays;
    }

    @Override
    public Model fromArrays(Map<String, DenseTensor> arrays) {
        return new TermSum(List.of(term(arrays, "")));
    }

    @Override
    public RankRules rankRules(Dataset data, FitRequest<?> request, Parameters parameters, int maxRank) {
        int[] sizes = ComplexTensors.sizes(data.shape());
        List<Rank> ranks = IntStream.rangeClosed(
                        1, Math.min(maxRank, Arrays.stream(sizes).max().orElseThrow()))
                .mapToObj(rank -> Rank.of(
                        Arrays.stream(sizes).map(size -> Math.min(size, rank)).toArray()))
                .toList();
        return new ComplexScan(
                this,
                data.shape(),
                ranks,
                Optional.of(
                        "For complex data every mode was given the same rank, as far as its size allows. A mode may need less than is recommended."));
    }
}
