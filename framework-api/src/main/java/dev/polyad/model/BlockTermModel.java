package dev.polyad.model;

import dev.polyad.Rank;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.ShapeException;
import java.util.List;
import java.util.stream.Collectors;

/**
 * A sum of Tucker terms of one shape (De Lathauwer 2008).
 *
 * @since 1.0
 */
public final class BlockTermModel implements Model {
    private final List<TuckerModel> terms;

    private BlockTermModel(List<TuckerModel> terms) {
        this.terms = terms;
    }

    /**
     * {@return the model that is the sum of some terms}
     *
     * @param terms one or more, which all describe tensors of the same shape; the list is copied, but the terms are
     *     shared
     * @throws ShapeException if there are none, or their shapes differ
     */
    public static BlockTermModel of(List<TuckerModel> terms) {
        if (terms.isEmpty()) {
            throw new ShapeException("a block term model needs one or more terms");
        }
        for (int t = 1; t < terms.size(); t++) {
            if (!terms.get(t).shape().equals(terms.get(0).shape())) {
                throw new ShapeException(
                        "term " + (t + 1) + " has shape " + terms.get(t).shape() + ", but term 1 has "
                                + terms.get(0).shape());
            }
        }
        return new BlockTermModel(List.copyOf(terms));
    }

    /** {@return the terms, as an unmodifiable list} */
    public List<TuckerModel> terms() {
        return terms;
    }

    /**
     * {@return one term, which is shared}
     *
     * @param index counted from 0
     * @throws IndexOutOfBoundsException if there is no such term
     */
    public TuckerModel term(int index) {
        return terms.get(index);
    }

    /** {@return the sizes of the terms' cores, such as {@code 2x2x1,3x3x1}} */
    public Rank rank() {
        return Rank.parse(
                terms.stream().map(term -> term.core().shape().toString()).collect(Collectors.joining(",")));
    }

    @Override
    public Shape shape() {
        return terms.get(0).shape();
    }

    @Override
    public DenseTensor reconstruct(int from, int to) {
        DenseTensor sum = terms.get(0).reconstruct(from, to);
        for (TuckerModel term : terms.subList(1, terms.size())) {
            DenseTensor part = term.reconstruct(from, to);
            for (long cell = 0, cells = sum.shape().cells(); cell < cells; cell++) {
                sum.setFlat(cell, sum.getFlat(cell) + part.getFlat(cell));
            }
        }
        return sum;
    }

    @Override
    public double valueAt(int... index) {
        return terms.stream().mapToDouble(term -> term.valueAt(index)).sum();
    }

    @Override
    public BlockTermModel scaled(double factor) {
        return of(terms.stream().map(term -> term.scaled(factor)).toList());
    }

    @Override
    public String toString() {
        return "BlockTermModel " + shape() + " with terms " + rank();
    }
}
