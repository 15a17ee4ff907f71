package dev.polyad.core.internal.kernel;

/** Plain loops that give the very bits of {@link VectorSingleKernel}. */
record ScalarSingleKernel(Blocking blocking) implements SingleKernel {
    @Override
    public void multiplyPadded(int m, int n, int k, FloatPanel a, FloatPanel b, FloatPanel c) {
        for (int i = 0; i < m; i++) {
            for (int l = 0; l < k; l++) {
                addMultiple(
                        n,
                        a.data()[a.offset() + i * a.rowStride() + l],
                        b.data(),
                        b.offset() + l * b.rowStride(),
                        c.data(),
                        c.offset() + i * c.rowStride());
            }
        }
    }

    private static void addMultiple(int n, float factor, float[] b, int from, float[] c, int to) {
        for (int j = 0; j < n; j++) {
            c[to + j] = Math.fma(factor, b[from + j], c[to + j]);
        }
    }

    @Override
    public void multiplyStreamed(int m, int n, FloatPanel a, FloatPanel b, FloatPanel c) {
        int grain = blocking.grain();
        for (int j = 0; j < n; j += grain) {
            multiplyPadded(
                    m,
                    grain,
                    blocking.streams(),
                    a,
                    new FloatPanel(b.data(), b.offset() + j, b.rowStride()),
                    new FloatPanel(c.data(), c.offset() + j * m, grain));
        }
    }
}
