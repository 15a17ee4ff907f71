package dev.polyad.core.internal.kernel;

import static dev.polyad.core.internal.kernel.DoubleBlocks.LANES;
import static dev.polyad.core.internal.kernel.DoubleBlocks.SPECIES;

import jdk.incubator.vector.DoubleVector;

/** Keeps four vectors of a row in registers. An edge repeats the last one. */
final class VectorSparseKernel implements SparseKernel {
    private static final int STRIP_WIDTH = 4 * LANES;

    @Override
    public void gather(SparseRows a, int from, int to, int n, Panel b, PickedRows s, PickedRows c) {
        // One strip of B at a time, so that it stays in the first-level cache.
        for (int j = 0; j < n; j += STRIP_WIDTH) {
            int last = Math.min(STRIP_WIDTH - 1, n - 1 - j) / LANES * LANES;
            for (int f = from; f < to; f++) {
                gatherRow(
                        a,
                        f,
                        last,
                        b.data(),
                        b.offset() + j,
                        b.rowStride(),
                        s.panel().data(),
                        s.offset(f) + j,
                        c.panel().data(),
                        c.offset(f) + j);
            }
        }
    }

    private static void gatherRow(
            SparseRows a, int f, int fourth, double[] b, int b0, int bRow, double[] s, int si, double[] c, int ci) {
        int second = Math.min(LANES, fourth);
        int third = Math.min(2 * LANES, fourth);
        int[] columns = a.columns();
        DoubleVector t0 = DoubleVector.zero(SPECIES);
        DoubleVector t1 = DoubleVector.zero(SPECIES);
        DoubleVector t2 = DoubleVector.zero(SPECIES);
        DoubleVector t3 = DoubleVector.zero(SPECIES);
        for (int e = a.starts()[f], end = a.starts()[f + 1]; e < end; e++) {
            int row = b0 + columns[e] * bRow;
            DoubleVector x = DoubleVector.broadcast(SPECIES, a.value(e));
            t0 = x.fma(DoubleVector.fromArray(SPECIES, b, row), t0);
            t1 = x.fma(DoubleVector.fromArray(SPECIES, b, row + second), t1);
            t2 = x.fma(DoubleVector.fromArray(SPECIES, b, row + third), t2);
            t3 = x.fma(DoubleVector.fromArray(SPECIES, b, row + fourth), t3);
        }
        t0 = t0.fma(DoubleVector.fromArray(SPECIES, s, si), DoubleVector.fromArray(SPECIES, c, ci));
        t1 = t1.fma(DoubleVector.fromArray(SPECIES, s, si + second), DoubleVector.fromArray(SPECIES, c, ci + second));
        t2 = t2.fma(DoubleVector.fromArray(SPECIES, s, si + third), DoubleVector.fromArray(SPECIES, c, ci + third));
        t3 = t3.fma(DoubleVector.fromArray(SPECIES, s, si + fourth), DoubleVector.fromArray(SPECIES, c, ci + fourth));
        t0.intoArray(c, ci);
        t1.intoArray(c, ci + second);
        t2.intoArray(c, ci + third);
        t3.intoArray(c, ci + fourth);
    }

    @Override
    public void scatter(SparseRows a, int from, int to, int n, PickedRows s, PickedRows t, Panel c) {
        for (int j = 0; j < n; j += STRIP_WIDTH) {
            int last = Math.min(STRIP_WIDTH - 1, n - 1 - j) / LANES * LANES;
            for (int f = from; f < to; f++) {
                scatterRow(
                        a,
                        f,
                        last,
                        s.panel().data(),
                        s.offset(f) + j,
                        t.panel().data(),
                        t.offset(f) + j,
                        c.data(),
                        c.offset() + j,
                        c.rowStride());
            }
        }
    }

    private static void scatterRow(
            SparseRows a, int f, int fourth, double[] s, int si, double[] t, int ti, double[] c, int c0, int cRow) {
        int second = Math.min(LANES, fourth);
        int third = Math.min(2 * LANES, fourth);
        int[] columns = a.columns();
        DoubleVector p0 = DoubleVector.fromArray(SPECIES, s, si).mul(DoubleVector.fromArray(SPECIES, t, ti));
        DoubleVector p1 =
                DoubleVector.fromArray(SPECIES, s, si + second).mul(DoubleVector.fromArray(SPECIES, t, ti + second));
        DoubleVector p2 =
                DoubleVector.fromArray(SPECIES, s, si + third).mul(DoubleVector.fromArray(SPECIES, t, ti + third));
        DoubleVector p3 =
                DoubleVector.fromArray(SPECIES, s, si + fourth).mul(DoubleVector.fromArray(SPECIES, t, ti + fourth));
        for (int e = a.starts()[f], end = a.starts()[f + 1]; e < end; e++) {
            int row = c0 + columns[e] * cRow;
            DoubleVector x = DoubleVector.broadcast(SPECIES, a.value(e));
            DoubleVector u0 = x.fma(p0, DoubleVector.fromArray(SPECIES, c, row));
            DoubleVector u1 = x.fma(p1, DoubleVector.fromArray(SPECIES, c, row + second));
            DoubleVector u2 = x.fma(p2, DoubleVector.fromArray(SPECIES, c, row + third));
            DoubleVector u3 = x.fma(p3, DoubleVector.fromArray(SPECIES, c, row + fourth));
            u0.intoArray(c, row);
            u1.intoArray(c, row + second);
            u2.intoArray(c, row + third);
            u3.intoArray(c, row + fourth);
        }
    }

    @Override
    public void sumProducts(SparseTerms terms, int n, double[][] tables, int start, double[] sums) {
        if (tables.length > SparseBlocks.MOST_TABLES) {
            new ScalarSparseKernel(true).sumProducts(terms, n, tables, start, sums);
        } else {
            SparseBlocks.sumProducts(terms, n / LANES, tables, start, sums);
        }
    }
}
