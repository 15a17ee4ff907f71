package dev.polyad.core.internal.kernel;

/** Covers a product with the register blocks of {@link FloatBlocks}. */
final class VectorSingleKernel implements SingleKernel {
    private static final Blocking BLOCKING = VectorKernel.blocking(FloatBlocks.LANES);

    @Override
    public void multiplyPadded(int m, int n, int k, FloatPanel a, FloatPanel b, FloatPanel c) {
        int vectors = BLOCKING.padded(n) / BLOCKING.lanes();
        for (int groups = (vectors + BLOCKING.widest() - 1) / BLOCKING.widest(), column = 0; groups > 0; groups--) {
            int count = vectors / groups;
            strip(m, count, column, k, a, b, c);
            vectors -= count;
            column += count * BLOCKING.lanes();
        }
    }

    private static void strip(int m, int vectors, int column, int k, FloatPanel a, FloatPanel b, FloatPanel c) {
        int last = (vectors - 1) * BLOCKING.lanes();
        int aRow = a.rowStride();
        int b0 = b.offset() + column;
        int bRow = b.rowStride();
        int cRow = c.rowStride();
        // Not a constant, for the reason that the template gives.
        int aStep = Integer.signum(k);
        for (int i = 0, height = BLOCKING.height(vectors); i < m; i += height) {
            int a0 = a.offset() + i * aRow;
            int c0 = c.offset() + column + i * cRow;
            if (vectors == 1) {
                FloatBlocks.tile6x1(m - i, last, k, a.data(), a0, aRow, aStep, b.data(), b0, bRow, c.data(), c0, cRow);
            } else if (vectors == 2) {
                FloatBlocks.tile6x2(m - i, last, k, a.data(), a0, aRow, aStep, b.data(), b0, bRow, c.data(), c0, cRow);
            } else if (vectors == 4) {
                FloatBlocks.tile5x4(m - i, last, k, a.data(), a0, aRow, aStep, b.data(), b0, bRow, c.data(), c0, cRow);
            } else if (height == 4) {
                FloatBlocks.tile4x3(m - i, last, k, a.data(), a0, aRow, aStep, b.data(), b0, bRow, c.data(), c0, cRow);
            } else {
                FloatBlocks.tile6x3(m - i, last, k, a.data(), a0, aRow, aStep, b.data(), b0, bRow, c.data(), c0, cRow);
            }
        }
    }

    @Override
    public void multiplyStreamed(int m, int n, FloatPanel a, FloatPanel b, FloatPanel c) {
        if (BLOCKING.streams() == 8) {
            FloatBlocks.stream8(m, n, a.data(), a.offset(), b.data(), b.offset(), b.rowStride(), c.data(), c.offset());
        } else {
            FloatBlocks.stream4(m, n, a.data(), a.offset(), b.data(), b.offset(), b.rowStride(), c.data(), c.offset());
        }
    }

    @Override
    public Blocking blocking() {
        return BLOCKING;
    }
}
