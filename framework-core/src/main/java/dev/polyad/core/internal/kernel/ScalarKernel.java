package dev.polyad.core.internal.kernel;

/** Plain loops, blocked four rows by three columns to fill sixteen registers. Edges repeat the last row or column. */
final class ScalarKernel implements Kernel {
    private final boolean fused;
    private final Blocking blocking;

    private ScalarKernel(boolean fused, Blocking blocking) {
        this.fused = fused;
        this.blocking = blocking;
    }

    /** Does not fuse, since {@link Math#fma} is very slow on a processor without the instruction. */
    static ScalarKernel portable() {
        return new ScalarKernel(false, new Blocking(1, 32, 1, 12));
    }

    /** Gives the very bits of the vector kernel with this blocking. */
    static ScalarKernel matching(Blocking blocking) {
        return new ScalarKernel(true, blocking);
    }

    private double multiplyAdd(double a, double b, double c) {
        return fused ? Math.fma(a, b, c) : a * b + c;
    }

    @Override
    public void multiply(int m, int n, int k, Panel a, Panel b, Panel c) {
        for (int i = 0; i < m; i += 4) {
            for (int j = 0; j < n; j += 3) {
                tile(i, m - 1, j, n - 1, k, a, b, c);
            }
        }
    }

    private void tile(int i, int lastRow, int j, int lastColumn, int depth, Panel left, Panel right, Panel sum) {
        double[] a = left.data();
        double[] b = right.data();
        double[] c = sum.data();
        int i1 = Math.min(i + 1, lastRow);
        int i2 = Math.min(i + 2, lastRow);
        int i3 = Math.min(i + 3, lastRow);
        int j1 = Math.min(j + 1, lastColumn);
        int j2 = Math.min(j + 2, lastColumn);
        int aRow = left.rowStride();
        int aStep = left.columnStride();
        int bRow = right.rowStride();
        int c0 = sum.offset() + i * sum.rowStride();
        int c1 = sum.offset() + i1 * sum.rowStride();
        int c2 = sum.offset() + i2 * sum.rowStride();
        int c3 = sum.offset() + i3 * sum.rowStride();
        double c00 = c[c0 + j];
        double c01 = c[c0 + j1];
        double c02 = c[c0 + j2];
        double c10 = c[c1 + j];
        double c11 = c[c1 + j1];
        double c12 = c[c1 + j2];
        double c20 = c[c2 + j];
        double c21 = c[c2 + j1];
        double c22 = c[c2 + j2];
        double c30 = c[c3 + j];
        double c31 = c[c3 + j1];
        double c32 = c[c3 + j2];
        for (int k = 0, ak = left.offset(), bk = right.offset(); k < depth; k++, ak += aStep, bk += bRow) {
            double b0 = b[bk + j];
            double b1 = b[bk + j1];
            double b2 = b[bk + j2];
            double x = a[ak + i * aRow];
            c00 = multiplyAdd(x, b0, c00);
            c01 = multiplyAdd(x, b1, c01);
            c02 = multiplyAdd(x, b2, c02);
            x = a[ak + i1 * aRow];
            c10 = multiplyAdd(x, b0, c10);
            c11 = multiplyAdd(x, b1, c11);
            c12 = multiplyAdd(x, b2, c12);
            x = a[ak + i2 * aRow];
            c20 = multiplyAdd(x, b0, c20);
            c21 = multiplyAdd(x, b1, c21);
            c22 = multiplyAdd(x, b2, c22);
            x = a[ak + i3 * aRow];
            c30 = multiplyAdd(x, b0, c30);
            c31 = multiplyAdd(x, b1, c31);
            c32 = multiplyAdd(x, b2, c32);
        }
        c[c0 + j] = c00;
        c[c0 + j1] = c01;
        c[c0 + j2] = c02;
        c[c1 + j] = c10;
        c[c1 + j1] = c11;
        c[c1 + j2] = c12;
        c[c2 + j] = c20;
        c[c2 + j1] = c21;
        c[c2 + j2] = c22;
        c[c3 + j] = c30;
        c[c3 + j1] = c31;
        c[c3 + j2] = c32;
    }

    @Override
    public void multiplyPadded(int m, int n, int k, Panel a, Panel b, Panel c) {
        multiply(m, n, k, a, b, c);
    }

    @Override
    public void hadamardPadded(int m, int n, Panel left, Panel right, Panel sum) {
        double[] a = left.data();
        double[] b = right.data();
        double[] c = sum.data();
        for (int i = 0; i < m; i++) {
            int ai = left.offset() + i * left.rowStride();
            int bi = right.offset() + i * right.rowStride();
            int ci = sum.offset() + i * sum.rowStride();
            for (int j = 0; j < n; j++) {
                c[ci + j] = multiplyAdd(a[ai + j], b[bi + j], c[ci + j]);
            }
        }
    }

    @Override
    public void multiplyStreamed(int m, int n, Panel a, Panel b, Panel c) {
        int grain = blocking.grain();
        for (int j = 0; j < n; j += grain) {
            multiply(m, grain, blocking.streams(), a, b.from(0, j), Panel.rows(c.data(), c.offset() + j * m, grain));
        }
    }

    @Override
    public Blocking blocking() {
        return blocking;
    }

    @Override
    public String name() {
        return "scalar";
    }

    @Override
    public SparseKernel sparse() {
        return new ScalarSparseKernel(fused);
    }
}
