package dev.polyad.core.internal.kernel;

/** Plain loops, blocked by four columns. An edge repeats the last column, which is written twice with one value. */
final class ScalarSparseKernel implements SparseKernel {
    private final boolean fused;

    /** With {@code fused}, it gives the very bits of the vector loops. */
    ScalarSparseKernel(boolean fused) {
        this.fused = fused;
    }

    private double multiplyAdd(double a, double b, double c) {
        return fused ? Math.fma(a, b, c) : a * b + c;
    }

    @Override
    public void gather(SparseRows a, int from, int to, int n, Panel b, PickedRows s, PickedRows c) {
        double[] rows = b.data();
        double[] scales = s.panel().data();
        double[] sums = c.panel().data();
        for (int f = from; f < to; f++) {
            for (int j = 0; j < n; j += 4) {
                int j1 = Math.min(j + 1, n - 1);
                int j2 = Math.min(j + 2, n - 1);
                int j3 = Math.min(j + 3, n - 1);
                double t0 = 0;
                double t1 = 0;
                double t2 = 0;
                double t3 = 0;
                for (int e = a.starts()[f], end = a.starts()[f + 1]; e < end; e++) {
                    int row = b.offset() + a.columns()[e] * b.rowStride();
                    double x = a.value(e);
                    t0 = multiplyAdd(x, rows[row + j], t0);
                    t1 = multiplyAdd(x, rows[row + j1], t1);
                    t2 = multiplyAdd(x, rows[row + j2], t2);
                    t3 = multiplyAdd(x, rows[row + j3], t3);
                }
                int si = s.offset(f);
                int ci = c.offset(f);
                t0 = multiplyAdd(t0, scales[si + j], sums[ci + j]);
                t1 = multiplyAdd(t1, scales[si + j1], sums[ci + j1]);
                t2 = multiplyAdd(t2, scales[si + j2], sums[ci + j2]);
                t3 = multiplyAdd(t3, scales[si + j3], sums[ci + j3]);
                sums[ci + j] = t0;
                sums[ci + j1] = t1;
                sums[ci + j2] = t2;
                sums[ci + j3] = t3;
            }
        }
    }

    @Override
    public void scatter(SparseRows a, int from, int to, int n, PickedRows s, PickedRows t, Panel c) {
        double[] sums = c.data();
        double[] product = new double[n];
        for (int f = from; f < to; f++) {
            for (int j = 0, si = s.offset(f), ti = t.offset(f); j < n; j++) {
                product[j] = s.panel().data()[si + j] * t.panel().data()[ti + j];
            }
            for (int e = a.starts()[f], end = a.starts()[f + 1]; e < end; e++) {
                int row = c.offset() + a.columns()[e] * c.rowStride();
                double x = a.value(e);
                for (int j = 0; j < n; j++) {
                    sums[row + j] = multiplyAdd(x, product[j], sums[row + j]);
                }
            }
        }
    }

    @Override
    public void sumProducts(SparseTerms terms, int n, double[][] tables, int start, double[] sums) {
        for (int run = 0, from = 0; run < terms.rows().length; from = terms.ends()[run++]) {
            for (int j = 0; j < n; j += 4) {
                sumRun(
                        terms,
                        from,
                        terms.ends()[run],
                        n,
                        Math.min(3, n - 1 - j),
                        tables,
                        start + j,
                        sums,
                        start + terms.rows()[run] * n + j);
            }
        }
    }

    private void sumRun(
            SparseTerms terms, int from, int to, int n, int j3, double[][] tables, int start, double[] sums, int at) {
        int j1 = Math.min(1, j3);
        int j2 = Math.min(2, j3);
        int last = tables.length - 1;
        double t0 = 0;
        double t1 = 0;
        double t2 = 0;
        double t3 = 0;
        for (int e = from; e < to; e++) {
            double x0 = terms.values()[e];
            double x1 = x0;
            double x2 = x0;
            double x3 = x0;
            for (int t = 0; t < last; t++) {
                double[] table = tables[t];
                int row = start + terms.picks()[t][e] * n;
                x0 *= table[row];
                x1 *= table[row + j1];
                x2 *= table[row + j2];
                x3 *= table[row + j3];
            }
            double[] table = tables[last];
            int row = start + terms.picks()[last][e] * n;
            t0 = multiplyAdd(x0, table[row], t0);
            t1 = multiplyAdd(x1, table[row + j1], t1);
            t2 = multiplyAdd(x2, table[row + j2], t2);
            t3 = multiplyAdd(x3, table[row + j3], t3);
        }
        sums[at] = t0;
        sums[at + j1] = t1;
        sums[at + j2] = t2;
        sums[at + j3] = t3;
    }
}
