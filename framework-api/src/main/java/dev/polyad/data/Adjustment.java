package dev.polyad.data;

import dev.polyad.InvalidInputException;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.Tensors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;

/**
 * One step of centring or scaling, in the sense of Bro and Smilde (2003), kept so that it can be undone. It is
 * immutable as long as its {@link #values()} are left alone.
 *
 * @since 1.0
 */
public final class Adjustment {
    /**
     * What was done.
     *
     * @since 1.0
     */
    public enum Kind {
        /** A mean was subtracted from each fibre along the mode. The values have size 1 in that mode. */
        CENTER,
        /** Each slice of the mode was divided by a number. The values are a vector as long as the mode. */
        SCALE
    }

    private final Kind kind;
    private final int mode;
    private final DenseTensor values;

    private Adjustment(Kind kind, int mode, DenseTensor values) {
        this.kind = kind;
        this.mode = mode;
        this.values = values;
    }

    /**
     * Restores a saved step. Nothing is checked until it is used.
     *
     * @param kind says what the values are
     * @param mode counted from 0
     * @param values the means or the divisors, in the shape that the {@link Kind} gives; shared, not copied
     * @return the step
     */
    public static Adjustment of(Kind kind, int mode, DenseTensor values) {
        return new Adjustment(kind, mode, values);
    }

    static Adjustment centering(DenseTensor data, int mode) {
        Adjustment step =
                new Adjustment(Kind.CENTER, mode, DenseTensor.zeros(data.shape().with(mode, 1)));
        step.average(data, x -> x, mean -> mean);
        return step;
    }

    static Adjustment scaling(DenseTensor data, int mode) {
        Adjustment step = dividing(data, mode, x -> x * x, Math::sqrt);
        if (Arrays.stream(step.values.toArray()).allMatch(rms -> rms > 1e-140 && rms < 1e140 && rms != 1)) {
            return step;
        }
        // Some squares may have overflowed or vanished, so the slices are first brought near 1.
        Adjustment rough = dividing(data, mode, Math::abs, mean -> Math.scalb(1.0, Math.getExponent(mean)));
        DenseTensor near = data.copy();
        rough.apply(near);
        return new Adjustment(
                Kind.SCALE, mode, Tensors.hadamard(rough.values, dividing(near, mode, x -> x * x, Math::sqrt).values));
    }

    /** Divides each slice by a function of its mean term, or by 1 if that is 0. */
    private static Adjustment dividing(
            DenseTensor data, int mode, DoubleUnaryOperator term, DoubleUnaryOperator finish) {
        Adjustment step = new Adjustment(
                Kind.SCALE, mode, DenseTensor.zeros(Shape.of(data.shape().size(mode))));
        step.average(data, term, mean -> mean > 0 ? finish.applyAsDouble(mean) : 1);
        return step;
    }

    /** {@return what was done} */
    public Kind kind() {
        return kind;
    }

    /** {@return the mode it was done in, counted from 0} */
    public int mode() {
        return mode;
    }

    /** {@return the means or the divisors, which are shared and must not be modified} */
    public DenseTensor values() {
        return values;
    }

    /**
     * Reverses this step on a reconstruction, in place. Undo several steps from the last to the first. NaN stays NaN.
     *
     * @param data adjusted data or their model's tensor, which receives the values before this step
     * @throws InvalidInputException if it lacks the mode, or the values do not fit its shape
     */
    public void undo(DenseTensor data) {
        visit(data, (cell, slot) -> {
            double x = data.getFlat(cell);
            data.setFlat(cell, kind == Kind.CENTER ? x + values.getFlat(slot) : x * values.getFlat(slot));
        });
    }

    /**
     * Reverses this step on one value.
     *
     * @param value that of the adjusted data or of their model
     * @param index the cell, with an entry from 0 for each mode; not modified
     * @return the value before this step
     * @throws IndexOutOfBoundsException for a cell that has no mean or divisor; entries that choose none are not
     *     checked
     * @since 1.1
     */
    public double undo(double value, int... index) {
        if (kind == Kind.SCALE) {
            return value * values.get(index[mode]);
        }
        int[] fibre = index.clone();
        fibre[mode] = 0;
        return value + values.get(fibre);
    }

    /**
     * Says what was done to the data of a model, for wherever its scores are shown.
     *
     * @param steps the centring and scaling, in order
     * @param axes one for each mode
     * @return a sentence; nothing if there are no steps
     * @since 1.1
     */
    public static Optional<String> describe(List<Adjustment> steps, List<Axis> axes) {
        return steps.stream()
                .map(step -> (step.kind == Kind.CENTER ? "centred across " : "scaled within ")
                        + (step.mode >= 0 && step.mode < axes.size() ? axes.get(step.mode) : Axis.plain())
                                .nameOr(step.mode))
                .reduce((first, second) -> first + ", then " + second)
                .map(done -> "The data were " + done
                        + ", so scores and loadings describe those values and are not in the data's own units.");
    }

    /** Whether it has values of its own for each slice of a mode. */
    boolean variesAlong(int other) {
        return (kind == Kind.SCALE) == (mode == other);
    }

    /** The step as it was done to some slices. */
    Adjustment select(int other, int... indices) {
        return variesAlong(other)
                ? new Adjustment(kind, mode, Tensors.select(values, kind == Kind.SCALE ? 0 : other, indices))
                : this;
    }

    void apply(DenseTensor data) {
        visit(data, (cell, slot) -> {
            double x = data.getFlat(cell);
            data.setFlat(cell, kind == Kind.CENTER ? x - values.getFlat(slot) : x / values.getFlat(slot));
        });
    }

    private void average(DenseTensor data, DoubleUnaryOperator term, DoubleUnaryOperator finish) {
        DenseTensor counts = DenseTensor.zeros(values.shape());
        visit(data, (cell, slot) -> {
            double x = data.getFlat(cell);
            if (Double.isFinite(x)) {
                values.setFlat(slot, values.getFlat(slot) + term.applyAsDouble(x));
                counts.setFlat(slot, counts.getFlat(slot) + 1);
            }
        });
        for (long slot = 0; slot < values.shape().cells(); slot++) {
            values.setFlat(slot, finish.applyAsDouble(values.getFlat(slot) / Math.max(1, counts.getFlat(slot))));
        }
    }

    private void visit(DenseTensor data, CellVisitor visitor) {
        Shape shape = data.shape();
        int size = shape.size(mode);
        if (!values.shape().equals(kind == Kind.CENTER ? shape.with(mode, 1) : Shape.of(size))) {
            throw new InvalidInputException(
                    "centring or scaling of shape " + values.shape() + " does not fit mode " + mode + " of " + shape);
        }
        long inner = shape.cells(mode + 1, shape.order());
        long cell = 0;
        for (long outer = 0, outers = shape.cells(0, mode); outer < outers; outer++) {
            for (int i = 0; i < size; i++) {
                for (long k = 0; k < inner; k++) {
                    visitor.visit(cell++, kind == Kind.CENTER ? outer * inner + k : i);
                }
            }
        }
    }

    private interface CellVisitor {
        void visit(long cell, long slot);
    }
}
