package dev.polyad.complex.internal.family;

import dev.polyad.FitRequest;
import dev.polyad.FitResult;
import dev.polyad.InvalidInputException;
import dev.polyad.Polyad;
import dev.polyad.Rank;
import dev.polyad.complex.internal.algebra.ComplexMatrices;
import dev.polyad.complex.internal.algebra.ComplexTensors;
import dev.polyad.complex.internal.model.Doubts;
import dev.polyad.complex.internal.model.Loadings;
import dev.polyad.complex.internal.model.Term;
import dev.polyad.complex.internal.model.TermSum;
import dev.polyad.data.Axis;
import dev.polyad.data.Findings;
import dev.polyad.data.ModelFile;
import dev.polyad.data.Table;
import dev.polyad.model.Model;
import dev.polyad.numerics.Assignment;
import dev.polyad.numerics.ModelArrays;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.ModelFamily;
import dev.polyad.spi.Parameters;
import dev.polyad.spi.Scoring;
import dev.polyad.tensor.ComplexTensor;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** What the complex families share. They differ in how a rank gives the cores, and in the names of their arrays. */
public abstract class ComplexFamily implements ModelFamily {
    private final String real;
    private final String title;

    ComplexFamily(String real, String title) {
        this.real = real;
        this.title = title;
    }

    /**
     * The sizes of each term's core.
     *
     * @param shape that of the parts
     */
    public abstract List<int[]> ranks(Rank rank, Shape shape);

    @Override
    public String id() {
        return "complex-" + real;
    }

    @Override
    public Optional<String> complexFormOf() {
        return Optional.of(real);
    }

    @Override
    public String title() {
        return "complex " + title;
    }

    @Override
    public String description() {
        return "What " + real + " becomes when the data are complex.";
    }

    @Override
    public void check(Shape shape, FitRequest<?> request, Parameters parameters) {
        if (ComplexTensors.order(shape) < 2) {
            throw new InvalidInputException("the data have one mode; a decomposition needs two or more");
        }
        List<int[]> ranks = ranks(request.rank(), shape);
        if (request.start().isEmpty()) {
            requireRoom(shape, ranks);
        } else if (!(request.start().get() instanceof TermSum start)
                || !sorted(start.ranks()).equals(sorted(ranks))) {
            throw new InvalidInputException("the start is no " + title() + " model of rank " + request.rank());
        }
    }

    /** Refuses a fit that the heap cannot hold. */
    abstract void requireRoom(Shape shape, List<int[]> ranks);

    private static List<String> sorted(List<int[]> ranks) {
        return ranks.stream().map(Arrays::toString).sorted().toList();
    }

    /** The sizes of a core, unless no tensor of these sizes can have them. */
    static int[] checkedCore(int[] ranks, int[] sizes, String name) {
        if (ranks.length != sizes.length) {
            throw new InvalidInputException(name + " needs one rank for each of the " + sizes.length + " modes");
        }
        for (int mode = 0; mode < sizes.length; mode++) {
            if (ranks[mode] > sizes[mode]) {
                throw new InvalidInputException(name + " does not fit shape " + Shape.of(sizes) + ": its rank "
                        + ranks[mode] + " in mode " + mode + " is above that mode's size");
            }
        }
        return ranks;
    }

    /** A complex matrix as the array of its parts. */
    static DenseTensor array(Matrix matrix) {
        return DenseTensor.wrap(Shape.of(matrix.rows(), ComplexMatrices.columns(matrix), 2), matrix.data());
    }

    /** The matrices {@code factor_0 + suffix} and so on. */
    static Matrix[] factors(Map<String, DenseTensor> arrays, String suffix) {
        Map<String, DenseTensor> flat = new HashMap<>();
        arrays.forEach((name, parts) -> {
            Shape shape = ComplexTensor.ofParts(parts).shape();
            flat.put(
                    name,
                    parts.reshape(
                            shape.order() == 2
                                    ? shape.with(1, 2 * shape.size(1))
                                    : shape.order() == 1 ? Shape.of(2 * shape.size(0)) : parts.shape()));
        });
        return ModelArrays.factors(flat, suffix);
    }

    /** The term of the arrays {@code core + suffix}, {@code factor_0 + suffix} and so on. */
    static Term term(Map<String, DenseTensor> arrays, String suffix) {
        Matrix[] factors = factors(arrays, suffix);
        DenseTensor core = ModelArrays.require(arrays, "core" + suffix);
        Shape wanted = ComplexTensor.shapeOfParts(Shape.of(
                Arrays.stream(factors).mapToInt(ComplexMatrices::columns).toArray()));
        // MATLAB drops the last modes where they have size 1.
        if (core.shape().cells() != wanted.cells()
                || IntStream.range(0, ComplexTensors.order(core.shape()))
                        .anyMatch(mode -> mode >= factors.length || core.shape().size(mode) != wanted.size(mode))) {
            throw new InvalidInputException("the array core" + suffix + " has shape "
                    + ComplexTensor.ofParts(core).shape() + ", which the columns of its factors do not fit");
        }
        return new Term(core.reshape(wanted), List.of(factors));
    }

    /** The inverse of {@link #term}. */
    static void put(Term term, String suffix, Map<String, DenseTensor> arrays) {
        arrays.put("core" + suffix, term.core());
        for (int mode = 0; mode < term.factors().size(); mode++) {
            arrays.put("factor_" + mode + suffix, array(term.factors().get(mode)));
        }
    }

    @Override
    public Model finish(Model model, FitContext context) {
        TermSum canonical = new TermSum(((TermSum) model)
                .terms().stream()
                        .map(Term::canonical)
                        .sorted(Comparator.comparingDouble(term -> -term.norm()))
                        .toList());
        Doubts.warn(canonical, context);
        return canonical;
    }

    @Override
    public List<Table> tables(Model model, List<Axis> axes) {
        return Loadings.tables((TermSum) model, axes);
    }

    @Override
    public Findings diagnose(Polyad polyad, FitResult<?> result) {
        return Findings.builder()
                .note("Core consistency and the split-half check take no complex data.")
                .build();
    }

    @Override
    public Findings compare(Model first, Model second) {
        if (first instanceof TermSum one && second instanceof TermSum other) {
            return Assignment.pairComponents(Doubts.cosines(one, other, Math::hypot));
        }
        throw new InvalidInputException("the family " + id() + " compares only its own models");
    }

    @Override
    public Scoring scoring(ModelFile file, Model model, OptionalInt mode, Parameters parameters) {
        TermSum terms = (TermSum) model;
        int samples = mode.orElse(0);
        if (samples >= terms.order()) {
            throw new InvalidInputException(
                    "there is no mode " + samples + "; the model has modes 0 to " + (terms.order() - 1));
        }
        return Scoring.of(samples, terms.stacked(samples), scores -> terms.withStacked(samples, scores));
    }
}
