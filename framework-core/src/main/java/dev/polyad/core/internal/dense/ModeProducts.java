package dev.polyad.core.internal.dense;

import dev.polyad.core.internal.kernel.Kernel;
import dev.polyad.core.internal.kernel.Panel;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.util.List;

/** Products along one mode of a tensor as it is stored. */
public final class ModeProducts {
    private static final int FIBRES_PER_BLOCK = 256;
    private static final int ROW_TILE = 60;
    private static final int OUTPUT_ROWS = 1 << 14;

    private ModeProducts() {}

    /** Multiplies each fibre of a mode by the transpose of a factor. */
    public static DenseTensor project(Cells tensor, int mode, Matrix factor, Kernel kernel, Parallel parallel) {
        Shape shape = tensor.shape();
        int size = shape.size(mode);
        if (factor.rows() != size) {
            throw new IllegalArgumentException(factor + " does not fit mode " + mode + " of " + shape);
        }
        int rank = factor.columns();
        long outer = shape.cells(0, mode);
        long inner = shape.cells(mode + 1, shape.order());
        DenseTensor result = DenseTensor.zeros(shape.with(mode, rank));
        KhatriRaoRows rows = new KhatriRaoRows(kernel, List.of(PaddedMatrix.of(kernel, factor)));
        if (inner == 1) {
            projectRows(new TensorWindow(tensor, 0, outer, size), rows, result, kernel, parallel);
            return result;
        }
        int threads = Split.threads(parallel, (double) shape.cells() * rows.width());
        Split slabs = new Split(outer, outer >= 4L * threads ? threads : 1, 1);
        RowContraction products = new RowContraction(kernel, slabs.parts() > 1 ? Parallel.sequential() : parallel);
        parallel.forEach(slabs.parts(), part -> {
            for (long slab = slabs.start(part); slab < slabs.end(part); slab++) {
                long target = slab * rank * inner;
                products.apply(
                        new TensorWindow(tensor, slab * size * inner, size, inner), rows, (first, count, sums) -> {
                            for (int r = 0; r < rank; r++) {
                                result.write(
                                        target + r * inner + first,
                                        sums.data(),
                                        sums.offset() + r * sums.rowStride(),
                                        count);
                            }
                        });
            }
        });
        return result;
    }

    private static void projectRows(
            TensorWindow x, KhatriRaoRows rows, DenseTensor result, Kernel kernel, Parallel parallel) {
        ColumnContraction products = new ColumnContraction(kernel, parallel);
        int rank = rows.rank();
        PaddedMatrix block = new PaddedMatrix(kernel, Math.min(OUTPUT_ROWS, x.rows()), rank);
        for (long first = 0; first < x.rows(); first += OUTPUT_ROWS) {
            if (x.rows() - first < block.rows()) {
                block = new PaddedMatrix(kernel, x.rows() - first, rank);
            }
            products.apply(new TensorWindow(x.tensor(), first * x.columns(), block.rows(), x.columns()), rows, block);
            for (int i = 0; i < block.rows(); i++) {
                result.write(
                        (first + i) * rank, block.panel().data(), Scratch.ALIGNED_OFFSET + i * block.width(), rank);
            }
        }
    }

    /** A₍ₙ₎ B₍ₙ₎ᵀ, for tensors that agree in every other mode. */
    public static Matrix unfoldingProduct(Cells a, Cells b, int mode, Kernel kernel, Parallel parallel) {
        Shape shape = a.shape();
        int m = shape.size(mode);
        int n = b.shape().size(mode);
        if (!shape.with(mode, n).equals(b.shape())) {
            throw new IllegalArgumentException(shape + " and " + b.shape() + " differ outside mode " + mode);
        }
        long fibres = shape.cells() / m;
        Split split = new Split(fibres, Split.threads(parallel, (double) shape.cells() * kernel.padded(n)), 1);
        Matrix[] partial = new Matrix[split.parts()];
        parallel.forEach(
                split.parts(),
                part -> partial[part] = sumOverFibres(a, b, mode, split.start(part), split.end(part), kernel));
        for (int part = 1; part < partial.length; part++) {
            partial[0].add(1, partial[part]);
        }
        return partial[0];
    }

    private static Matrix sumOverFibres(Cells a, Cells b, int mode, long from, long to, Kernel kernel) {
        int m = a.shape().size(mode);
        int n = b.shape().size(mode);
        long inner = a.shape().cells(mode + 1, a.shape().order());
        if (inner == 1) {
            long fibres = a.shape().cells() / m;
            return sumOverRows(new TensorWindow(a, 0, fibres, m), new TensorWindow(b, 0, fibres, n), from, to, kernel);
        }
        int block = (int) Math.max(1, Math.min(FIBRES_PER_BLOCK, to - from));
        PaddedMatrix sums = new PaddedMatrix(kernel, m, n);
        PaddedMatrix packed = new PaddedMatrix(kernel, block, n);
        double[] spare = Scratch.allocate((long) block * ROW_TILE);
        for (long fibre = from; fibre < to; ) {
            int depth = (int) Math.min(Math.min(block, to - fibre), inner - fibre % inner);
            TensorWindow left = new TensorWindow(a, fibre / inner * m * inner, m, inner);
            TensorWindow right = new TensorWindow(b, fibre / inner * n * inner, n, inner);
            for (int j = 0; j < n; j += ROW_TILE) {
                int count = Math.min(ROW_TILE, n - j);
                right.tile(j, count, fibre % inner, depth, spare)
                        .transposeInto(count, depth, packed.panel().from(0, j));
            }
            for (int i = 0; i < m; i += ROW_TILE) {
                int count = Math.min(ROW_TILE, m - i);
                Panel tile = left.tile(i, count, fibre % inner, depth, spare);
                kernel.multiplyPadded(
                        count, n, depth, tile, packed.panel(), sums.panel().from(i, 0));
            }
            fibre += depth;
        }
        Matrix result = Matrix.zeros(m, n);
        sums.store(result);
        return result;
    }

    /** Aᵀ B over some rows, as the transpose of Bᵀ A, which reads A along its rows. */
    private static Matrix sumOverRows(TensorWindow a, TensorWindow b, long from, long to, Kernel kernel) {
        int m = (int) a.columns();
        int n = (int) b.columns();
        int block = (int) Math.max(1, Math.min(ROW_TILE, to - from));
        Matrix sums = Matrix.zeros(n, m);
        double[] spareA = Scratch.allocate((long) block * m);
        double[] spareB = Scratch.allocate((long) block * n);
        for (long row = from; row < to; row += block) {
            int depth = (int) Math.min(block, to - row);
            kernel.multiply(
                    n,
                    m,
                    depth,
                    b.tile(row, depth, 0, n, spareB).transposed(),
                    a.tile(row, depth, 0, m, spareA),
                    Panel.of(sums));
        }
        return sums.transpose();
    }
}
