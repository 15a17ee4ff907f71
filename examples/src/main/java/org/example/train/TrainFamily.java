package org.example.train;

import java.util.ArrayList;
import dev.polyad.data.Dataset;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.spi.FitContext;
import dev.polyad.FitRequest;
import java.util.stream.IntStream;
import java.util.function.IntUnaryOperator;
import dev.polyad.InvalidInputException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import dev.polyad.data.Metric;
import dev.polyad.model.Model;
import dev.polyad.numerics.ModelArrays;
import dev.polyad.spi.ModelFamily;
import dev.polyad.data.ModelFile;
import java.util.OptionalInt;
import dev.polyad.spi.Parameters;
import dev.polyad.Rank;
import dev.polyad.spi.RankRules;
import dev.polyad.spi.Scoring;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.Tensors;

/** Tells Polyad how trains are stored, shown, scanned and scored. The tables of its report are the default ones. */
public final class TrainFamily implements ModelFamily {
    static final String ID = "train";
    private static final Metric STORED = Metric.named("storedShare").labelled("values stored").in("% of the cells");

    @Override public String id() { return ID; }

    @Override public String title() { return "tensor train"; }

    @Override public String description() { return "A chain of small cores. The rank is the largest bond between two of them."; }

    @Override
    public void check(Shape shape, FitRequest<?> request, Parameters parameters) {
        int rank = request.rank().single();
        if (request.start().isPresent() && !(request.start().get() instanceof Train start && IntStream.range(0, shape.order())
                .allMatch(mode -> start.cores().get(mode).shape().size(0) == Train.bond(shape, rank, mode)))) {
            throw new InvalidInputException("the start is no tensor train of rank " + rank);
        }
    }

    @Override
    public Map<String, DenseTensor> toArrays(Model model) {
        Map<String, DenseTensor> arrays = new LinkedHashMap<>();
        ((Train) model).cores().forEach(core -> arrays.put("factor_" + arrays.size(), core));
        return arrays;
    }

    @Override
    public Model fromArrays(Map<String, DenseTensor> arrays) {
        List<DenseTensor> cores = new ArrayList<>();
        int bond = 1;
        while (cores.size() < Math.max(2, arrays.size())) {
            DenseTensor core = ModelArrays.require(arrays, "factor_" + cores.size());
            if (core.shape().order() != 3 || core.shape().size(0) != bond || (cores.size() == arrays.size() - 1 && core.shape().size(2) != 1)) {
                throw new InvalidInputException("core " + cores.size() + " of shape " + core.shape() + " does not fit the train");
            }
            bond = core.shape().size(2);
            cores.add(core);
        }
        return new Train(cores);
    }

    @Override
    public Model finish(Model model, FitContext context) {
        double stored = ((Train) model).cores().stream().mapToDouble(core -> core.shape().cells()).sum();
        context.findings().metric(STORED, 100 * stored / model.shape().cells());
        return model;
    }

    @Override
    public RankRules rankRules(Dataset data, FitRequest<?> request, Parameters parameters, int maxRank) {
        return new Bonds(data.shape(), maxRank);
    }

    @Override
    public Scoring scoring(ModelFile file, Model model, OptionalInt mode, Parameters parameters) {
        if (mode.orElse(0) != 0) {
            throw new InvalidInputException("the samples of a tensor train are in mode 0");
        }
        Train train = (Train) model;
        return Scoring.of(0, train.left(1), scores -> train.with(0, DenseTensor.wrap(Shape.of(1, scores.rows(), scores.columns()), scores.data())));
    }

    private record Bonds(Shape shape, int maxRank) implements RankRules {
        @Override
        public List<Rank> ranks() { return IntStream.rangeClosed(1, maxRank).mapToObj(Rank::of).toList(); }

        /** Any invertible matrix can be put into a bond, and its inverse after it. */
        @Override
        public double freeParameters(Rank rank) {
            IntUnaryOperator bond = mode -> Train.bond(shape, rank.single(), mode);
            return 1 + IntStream.range(0, shape.order())
                    .mapToDouble(mode -> ((double) bond.applyAsInt(mode) * shape.size(mode) - bond.applyAsInt(mode + 1)) * bond.applyAsInt(mode + 1)).sum();
        }

        /** The old cores, bordered by faint random numbers. */
        @Override
        public Model grown(FitContext context, Model lower) {
            Train grown = Train.random(shape, context.request().rank().single(), context.seed());
            for (int mode = 0; mode < shape.order(); mode++) {
                DenseTensor old = ((Train) lower).cores().get(mode);
                double faint = 1e-4 * Tensors.norm(old) / Math.sqrt(old.shape().cells());
                DenseTensor core = grown.cores().get(mode).map(value -> faint * value);
                for (long cell = 0; cell < old.shape().cells(); cell++) {
                    core.set(old.shape().index(cell), old.getFlat(cell));
                }
                grown = grown.with(mode, core);
            }
            return grown;
        }
    }
}
