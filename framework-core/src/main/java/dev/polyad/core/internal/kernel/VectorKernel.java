package dev.polyad.core.internal.kernel;

import static dev.polyad.core.internal.kernel.DoubleBlocks.LANES;
import static dev.polyad.core.internal.kernel.DoubleBlocks.SPECIES;

import java.util.Optional;
import jdk.incubator.vector.DoubleVector;

/** Covers a product with the register blocks of {@link DoubleBlocks}. */
final class VectorKernel implements Kernel {
    /** The vectors in a short row. */
    private static final int VECTORS_IN_SHORT_ROW = 3;

    private static final boolean ARM = "aarch64".equals(System.getProperty("os.arch"));

    /** AVX-512 and ARM have 32 vector registers; AVX2 has 16. */
    private static final boolean MANY_REGISTERS = LANES >= 8 || ARM;

    private static final Blocking BLOCKING = blocking(LANES);

    private final Kernel narrow = ScalarKernel.matching(BLOCKING);

    /** The sizes for vectors of so many values, in this processor's registers. */
    static Blocking blocking(int lanes) {
        return new Blocking(lanes, LANES >= 8 ? 8 : 4, MANY_REGISTERS ? 4 : 3, 2 * lanes);
    }

    /** On x86, 256-bit integer vectors mean AVX2, which comes with fused multiply-add. */
    static boolean isWorthwhile() {
        return LANES >= 4 || (ARM && LANES >= 2);
    }

    @Override
    public void multiply(int m, int n, int k, Panel a, Panel b, Panel c) {
        if (n < LANES) {
            narrow.multiply(m, n, k, a, b, c);
            return;
        }
        int vectors = (n + LANES - 1) / LANES;
        // Even groups, the larger ones last: a ragged end then has a vector of its own group to overlap.
        for (int groups = (vectors + BLOCKING.widest() - 1) / BLOCKING.widest(), column = 0; groups > 0; groups--) {
            int count = vectors / groups;
            strip(
                    m,
                    count,
                    Math.min((count - 1) * LANES, n - column - LANES),
                    k,
                    a,
                    b.from(0, column),
                    c.from(0, column));
            vectors -= count;
            column += count * LANES;
        }
    }

    private static void strip(int m, int vectors, int last, int k, Panel a, Panel b, Panel c) {
        int aRow = a.rowStride();
        int aStep = a.columnStride();
        int bRow = b.rowStride();
        int cRow = c.rowStride();
        for (int i = 0, height = BLOCKING.height(vectors); i < m; i += height) {
            int a0 = a.offset() + i * aRow;
            int c0 = c.offset() + i * cRow;
            if (vectors == 1) {
                DoubleBlocks.tile6x1(
                        m - i, last, k, a.data(), a0, aRow, aStep, b.data(), b.offset(), bRow, c.data(), c0, cRow);
            } else if (vectors == 2) {
                DoubleBlocks.tile6x2(
                        m - i, last, k, a.data(), a0, aRow, aStep, b.data(), b.offset(), bRow, c.data(), c0, cRow);
            } else if (vectors == 4) {
                DoubleBlocks.tile5x4(
                        m - i, last, k, a.data(), a0, aRow, aStep, b.data(), b.offset(), bRow, c.data(), c0, cRow);
            } else if (height == 4) {
                DoubleBlocks.tile4x3(
                        m - i, last, k, a.data(), a0, aRow, aStep, b.data(), b.offset(), bRow, c.data(), c0, cRow);
            } else {
                DoubleBlocks.tile6x3(
                        m - i, last, k, a.data(), a0, aRow, aStep, b.data(), b.offset(), bRow, c.data(), c0, cRow);
            }
        }
    }

    @Override
    public void multiplyPadded(int m, int n, int k, Panel a, Panel b, Panel c) {
        multiply(m, padded(n), k, a, b, c);
    }

    @Override
    public void multiplyStreamed(int m, int n, Panel a, Panel b, Panel c) {
        if (BLOCKING.streams() == 8) {
            DoubleBlocks.stream8(m, n, a.data(), a.offset(), b.data(), b.offset(), b.rowStride(), c.data(), c.offset());
        } else {
            DoubleBlocks.stream4(m, n, a.data(), a.offset(), b.data(), b.offset(), b.rowStride(), c.data(), c.offset());
        }
    }

    @Override
    public Blocking blocking() {
        return BLOCKING;
    }

    @Override
    public void hadamardPadded(int m, int n, Panel a, Panel b, Panel c) {
        if (n > VECTORS_IN_SHORT_ROW * LANES) {
            hadamardByRows(m, n, a, b, c);
            return;
        }
        // Setting up a loop along so short a row would cost more than the row.
        for (int j = 0; j < n; j += LANES) {
            if (c.rowStride() == 0) {
                sumOfProducts(m, j, a, b, c);
            } else {
                hadamardOfColumn(m, j, a, b, c);
            }
        }
    }

    private static void sumOfProducts(int m, int j, Panel a, Panel b, Panel c) {
        double[] left = a.data();
        double[] right = b.data();
        int leftStride = a.rowStride();
        int rightStride = b.rowStride();
        DoubleVector sum = DoubleVector.fromArray(SPECIES, c.data(), c.offset() + j);
        for (int i = 0, ai = a.offset() + j, bi = b.offset() + j; i < m; i++, ai += leftStride, bi += rightStride) {
            sum = DoubleVector.fromArray(SPECIES, left, ai).fma(DoubleVector.fromArray(SPECIES, right, bi), sum);
        }
        sum.intoArray(c.data(), c.offset() + j);
    }

    private static void hadamardOfColumn(int m, int j, Panel a, Panel b, Panel c) {
        double[] left = a.data();
        double[] right = b.data();
        double[] sums = c.data();
        int leftStride = a.rowStride();
        int rightStride = b.rowStride();
        int sumStride = c.rowStride();
        for (int i = 0, ai = a.offset() + j, bi = b.offset() + j, ci = c.offset() + j;
                i < m;
                i++, ai += leftStride, bi += rightStride, ci += sumStride) {
            DoubleVector.fromArray(SPECIES, left, ai)
                    .fma(DoubleVector.fromArray(SPECIES, right, bi), DoubleVector.fromArray(SPECIES, sums, ci))
                    .intoArray(sums, ci);
        }
    }

    private static void hadamardByRows(int m, int n, Panel a, Panel b, Panel c) {
        for (int i = 0; i < m; i++) {
            int ai = a.offset() + i * a.rowStride();
            int bi = b.offset() + i * b.rowStride();
            int ci = c.offset() + i * c.rowStride();
            for (int j = 0; j < n; j += LANES) {
                DoubleVector.fromArray(SPECIES, a.data(), ai + j)
                        .fma(
                                DoubleVector.fromArray(SPECIES, b.data(), bi + j),
                                DoubleVector.fromArray(SPECIES, c.data(), ci + j))
                        .intoArray(c.data(), ci + j);
            }
        }
    }

    @Override
    public String name() {
        return VECTOR;
    }

    @Override
    public SparseKernel sparse() {
        return new VectorSparseKernel();
    }

    @Override
    public Optional<SingleKernel> single() {
        return Optional.of(new VectorSingleKernel());
    }
}
