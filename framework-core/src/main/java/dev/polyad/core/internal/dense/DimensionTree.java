package dev.polyad.core.internal.dense;

import dev.polyad.core.internal.kernel.Kernel;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * MTTKRP through a binary tree of partial contractions (Phan et al. 2013; Kolomvakis 2019, chapter 5). A node holds
 * the tensor contracted with every factor outside its range of modes, and stays valid until one of those changes. Only
 * the root's two children read the tensor.
 */
public final class DimensionTree {
    private final Cells tensor;
    private final Shape shape;
    private final Kernel kernel;
    private final PartialProducts products;
    private final BlockedResidual residual;
    private final @Nullable RotatingTree rotating;
    private final int rank;
    private final List<PaddedMatrix> factors = new ArrayList<>();
    private final List<Node> nodes = new ArrayList<>();
    private final Node[] leaves;
    private final int split;

    /** A tree for one rank. Each node takes its memory when first used. */
    public DimensionTree(Cells tensor, int rank, Kernel kernel, Parallel parallel) {
        this.tensor = tensor;
        this.shape = tensor.shape();
        this.kernel = kernel;
        this.products = new PartialProducts(kernel, parallel);
        this.residual = new BlockedResidual(kernel, parallel);
        this.rank = rank;
        this.leaves = new Node[shape.order()];
        for (int size : shape.sizes()) {
            factors.add(new PaddedMatrix(kernel, size, rank));
        }
        rotating = RotatingTree.pays(shape, kernel.padded(rank))
                ? new RotatingTree(tensor, kernel, products, factors)
                : null;
        split = cheapestSplit(shape, 0, shape.order());
        grow(null, 0, split);
        grow(null, split, shape.order());
    }

    /** The two halves cost the same to compute wherever the cut is, so the cut keeps what they hold small. */
    public static int cheapestSplit(Shape shape, int from, int to) {
        int best = from + 1;
        for (int cut = from + 2; cut < to; cut++) {
            if (shape.cells(from, cut) + shape.cells(cut, to) <= shape.cells(from, best) + shape.cells(best, to)) {
                best = cut;
            }
        }
        return best;
    }

    private void grow(@Nullable Node parent, int from, int to) {
        Node node = new Node(parent, from, to);
        nodes.add(node);
        if (to - from == 1) {
            leaves[from] = node;
        } else {
            int cut = cheapestSplit(shape, from, to);
            grow(node, from, cut);
            grow(node, cut, to);
        }
    }

    /** The rank that this tree is for. */
    public int rank() {
        return rank;
    }

    /** Writes the MTTKRP of one mode. */
    public void mttkrp(int mode, Matrix[] current, Matrix result) {
        load(current, mode);
        (rotating == null ? valuesOf(leaves[mode]) : rotating.mttkrp(mode)).store(result);
    }

    /** The sum of (x − m)² over this tree's cells; or of w·(x − m)² over observations of the same shape. */
    public double squaredResidual(@Nullable Observations observed, Matrix[] current) {
        load(current, -1);
        return residual.squared(
                window(observed == null ? tensor : Cells.of(observed.values())),
                observed,
                rowsOf(0, split),
                rowsOf(split, shape.order()));
    }

    private void load(Matrix[] current, int skipped) {
        if (current.length != factors.size()) {
            throw new IllegalArgumentException(current.length + " factors for shape " + shape);
        }
        for (int mode = 0; mode < current.length; mode++) {
            if (mode != skipped && factors.get(mode).load(current[mode])) {
                if (rotating != null) {
                    rotating.changed(mode, skipped);
                }
                for (Node node : nodes) {
                    node.valid &= node.from <= mode && mode < node.to;
                }
            }
        }
    }

    private PaddedMatrix valuesOf(Node node) {
        PaddedMatrix values = node.values;
        if (values == null) {
            values = new PaddedMatrix(kernel, shape.cells(node.from, node.to), rank);
            node.values = values;
        }
        if (!node.valid) {
            if (node.parent == null) {
                fromTensor(node, values);
            } else {
                fromParent(node, node.parent, values);
            }
            node.valid = true;
        }
        return values;
    }

    private void fromTensor(Node node, PaddedMatrix result) {
        if (node.from == 0) {
            products.dropTrailing(window(tensor), rowsOf(split, shape.order()), result);
        } else {
            products.dropLeading(window(tensor), rowsOf(0, split), result);
        }
    }

    private void fromParent(Node node, Node parent, PaddedMatrix result) {
        boolean leading = node.from == parent.from;
        int from = leading ? node.to : parent.from;
        int to = leading ? parent.to : node.from;
        int summed = (int) shape.cells(from, to);
        if (node.siblingRows.length == 0 && to - from > 1) {
            node.siblingRows = Scratch.allocate((long) summed * result.width());
        }
        products.reduce(
                valuesOf(parent).panel(), leading, rowsOf(from, to).rows(0, summed, node.siblingRows), summed, result);
    }

    private TensorWindow window(Cells values) {
        return new TensorWindow(values, 0, shape.cells(0, split), shape.cells(split, shape.order()));
    }

    private KhatriRaoRows rowsOf(int from, int to) {
        return new KhatriRaoRows(kernel, factors.subList(from, to));
    }

    private static final class Node {
        final @Nullable Node parent;
        final int from;
        final int to;

        @Nullable
        PaddedMatrix values;

        double[] siblingRows = {};
        boolean valid;

        Node(@Nullable Node parent, int from, int to) {
            this.parent = parent;
            this.from = from;
            this.to = to;
        }
    }
}
