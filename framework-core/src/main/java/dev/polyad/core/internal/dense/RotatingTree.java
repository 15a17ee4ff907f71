package dev.polyad.core.internal.dense;

import dev.polyad.core.internal.kernel.Kernel;
import dev.polyad.tensor.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The multi-sweep dimension tree of Ma and Solomonik (2021), for order 3. Contracting away the factor that was updated
 * last serves the next two updates, whichever sweep they are in, so two sweeps read the tensor three times, not four.
 */
final class RotatingTree {
    private static final long FEWEST_CELLS = 1 << 22;

    /** The partial product must stay this many times smaller than the tensor, whichever mode it lacks. */
    private static final int LEAST_SHRINKAGE = 5;

    private static final int NO_MODE = -1;

    private final Cells tensor;
    private final Shape shape;
    private final Kernel kernel;
    private final PartialProducts products;
    private final List<PaddedMatrix> factors;
    private final List<PaddedMatrix> results = new ArrayList<>();
    private @Nullable PaddedMatrix pair;
    private int dropped = NO_MODE;
    private boolean alternating;

    RotatingTree(Cells tensor, Kernel kernel, PartialProducts products, List<PaddedMatrix> factors) {
        this.tensor = tensor;
        this.shape = tensor.shape();
        this.kernel = kernel;
        this.products = products;
        this.factors = factors;
        factors.forEach(factor -> results.add(new PaddedMatrix(kernel, factor.rows(), factor.columns())));
    }

    static boolean pays(Shape shape, int width) {
        return shape.order() == 3
                && shape.cells() >= FEWEST_CELLS
                && Arrays.stream(shape.sizes()).allMatch(size -> size >= LEAST_SHRINKAGE * Math.max(8, width));
    }

    /** Notes that a factor has new values, as seen when the MTTKRP of a mode was asked for. */
    void changed(int factor, int askedMode) {
        dropped = dropped == factor ? NO_MODE : dropped;
        // A solver that moves several factors at once would never get a second use out of a rotated product.
        alternating &= (factor + 1) % 3 == askedMode;
    }

    PaddedMatrix mttkrp(int mode) {
        PaddedMatrix result = results.get(mode);
        boolean rotate = alternating;
        alternating |= mode == 2;
        if (dropped == NO_MODE || dropped == mode) {
            if (mode == 2 && !rotate) {
                products.dropLeading(
                        new TensorWindow(tensor, 0, shape.cells(0, 2), shape.size(2)),
                        new KhatriRaoRows(kernel, factors.subList(0, 2)),
                        result);
                return result;
            }
            drop(rotate ? (mode + 2) % 3 : 2);
        }
        int other = 3 - mode - dropped;
        products.reduce(pair().panel(), mode < other, factors.get(other).panel(), shape.size(other), result);
        return result;
    }

    private void drop(int mode) {
        KhatriRaoRows rows = new KhatriRaoRows(kernel, List.of(factors.get(mode)));
        switch (mode) {
            case 0 -> products.dropLeading(new TensorWindow(tensor, 0, shape.size(0), shape.cells(1, 3)), rows, pair());
            case 1 -> products.dropMiddle(tensor, rows, pair());
            default ->
                products.dropTrailing(new TensorWindow(tensor, 0, shape.cells(0, 2), shape.size(2)), rows, pair());
        }
        dropped = mode;
    }

    private PaddedMatrix pair() {
        if (pair == null) {
            pair = new PaddedMatrix(
                    kernel,
                    shape.cells() / Arrays.stream(shape.sizes()).min().orElseThrow(),
                    factors.get(0).columns());
        }
        return pair;
    }
}
