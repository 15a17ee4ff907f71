package dev.polyad.complex.internal.model;

import dev.polyad.complex.internal.algebra.ComplexMatrices;
import dev.polyad.model.CpModel;
import dev.polyad.model.Model;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.ComplexTensor;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A sum of complex terms, as a model of the parts of a complex tensor. It is a CP, a Tucker or a block term model by its cores. */
public record TermSum(List<Term> terms) implements Model {
    /** A CP model with weights of 1. */
    public static TermSum ofColumns(Matrix... factors) {
        return new TermSum(IntStream.range(0, ComplexMatrices.columns(factors[0]))
                .mapToObj(r -> Term.rankOne(
                        1,
                        0,
                        Arrays.stream(factors)
                                .map(factor -> ComplexMatrices.columnRange(factor, r, r + 1))
                                .toList()))
                .toList());
    }

    /** The number of modes, without that of the parts. */
    public int order() {
        return terms.get(0).factors().size();
    }

    /** The sizes of each term's core. */
    public List<int[]> ranks() {
        return terms.stream().map(Term::ranks).toList();
    }

    /** The terms' factors in a mode, side by side. */
    public Matrix stacked(int mode) {
        return ComplexMatrices.joined(
                terms.stream().map(term -> term.factors().get(mode)).toList());
    }

    /** The model with other {@link #stacked} factors in a mode, of any number of rows. */
    public TermSum withStacked(int mode, Matrix stacked) {
        List<Term> changed = new ArrayList<>();
        int at = 0;
        for (Term term : terms) {
            changed.add(term.withFactor(mode, ComplexMatrices.columnRange(stacked, at, at + term.ranks()[mode])));
            at += term.ranks()[mode];
        }
        return new TermSum(changed);
    }

    /** The model with a function applied to each term. */
    public TermSum map(UnaryOperator<Term> change) {
        return new TermSum(terms.stream().map(change).toList());
    }

    /** The model with a last term more. */
    public TermSum plus(Term term) {
        return new TermSum(Stream.concat(terms.stream(), Stream.of(term)).toList());
    }

    /**
     * Moves the model between the data and their core. A real map acts on the real and the imaginary parts of a factor alike, and one that is
     * orthogonal on the two parts themselves is a change of phase, perhaps after a conjugation.
     */
    public TermSum mapped(BiFunction<Integer, Matrix, Matrix> map) {
        TermSum model = this;
        for (int mode = 0; mode < order(); mode++) {
            model = model.withStacked(mode, map.apply(mode, stacked(mode)));
        }
        Matrix parts = map.apply(order(), Matrix.identity(2));
        boolean reflects = parts.get(0, 0) * parts.get(1, 1) < parts.get(0, 1) * parts.get(1, 0);
        return model.map(term -> (reflects ? term.conjugate() : term).times(parts.get(0, 0), parts.get(1, 0)));
    }

    @Override
    public Shape shape() {
        return ComplexTensor.shapeOfParts(
                Shape.of(terms.get(0).factors().stream().mapToInt(Matrix::rows).toArray()));
    }

    @Override
    public DenseTensor reconstruct(int from, int to) {
        TermSum slab = map(term -> term.withFactor(0, term.factors().get(0).rowRange(from, to)));
        return terms.size() == 1
                ? slab.terms.get(0).toTensor(Parallel.sequential())
                : slab.asRealCp().reconstruct();
    }

    /** The same tensor of parts as a real CP model. */
    public CpModel asRealCp() {
        RealForm form = new RealForm(ranks());
        return CpModel.of(form.realFactors(form.unknownsOf(this)));
    }

    @Override
    public double valueAt(int... index) {
        shape().offset(index);
        return terms.stream()
                .mapToDouble(term -> new Term(
                                term.core(),
                                IntStream.range(0, order())
                                        .mapToObj(
                                                mode -> term.factors().get(mode).rowRange(index[mode], index[mode] + 1))
                                        .toList())
                        .toTensor(Parallel.sequential())
                        .getFlat(index[order()]))
                .sum();
    }

    @Override
    public TermSum scaled(double factor) {
        return map(term -> term.times(factor, 0));
    }
}
