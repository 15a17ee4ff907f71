package dev.polyad.core.internal.kernel;

import static dev.polyad.core.internal.kernel.VectorTiles.LANES;
import static dev.polyad.core.internal.kernel.VectorTiles.SPECIES;

import jdk.incubator.vector.DoubleVector;

/**
 * The register blocks for a B that comes from main memory: {@code ...KxV} keeps K rows by V vectors of B in registers
 * while every row of A and C passes by. B is thus read once, at an even pace, in few enough streams for the processor
 * to prefetch, which stands in for the prefetch instruction that Java lacks.
 */
final class VectorStreams {
    private VectorStreams() {}

    static void multiply8x2(int m, int n, Panel left, Panel right, Panel sum) {
        double[] a = left.data();
        double[] b = right.data();
        double[] c = sum.data();
        int bRow = right.rowStride();
        int cRow = sum.rowStride();
        for (int j = 0, b0 = right.offset(); j < n; j += 2 * LANES, b0 += 2 * LANES) {
            DoubleVector u0 = DoubleVector.fromArray(SPECIES, b, b0);
            DoubleVector v0 = DoubleVector.fromArray(SPECIES, b, b0 + LANES);
            DoubleVector u1 = DoubleVector.fromArray(SPECIES, b, b0 + bRow);
            DoubleVector v1 = DoubleVector.fromArray(SPECIES, b, b0 + bRow + LANES);
            DoubleVector u2 = DoubleVector.fromArray(SPECIES, b, b0 + 2 * bRow);
            DoubleVector v2 = DoubleVector.fromArray(SPECIES, b, b0 + 2 * bRow + LANES);
            DoubleVector u3 = DoubleVector.fromArray(SPECIES, b, b0 + 3 * bRow);
            DoubleVector v3 = DoubleVector.fromArray(SPECIES, b, b0 + 3 * bRow + LANES);
            DoubleVector u4 = DoubleVector.fromArray(SPECIES, b, b0 + 4 * bRow);
            DoubleVector v4 = DoubleVector.fromArray(SPECIES, b, b0 + 4 * bRow + LANES);
            DoubleVector u5 = DoubleVector.fromArray(SPECIES, b, b0 + 5 * bRow);
            DoubleVector v5 = DoubleVector.fromArray(SPECIES, b, b0 + 5 * bRow + LANES);
            DoubleVector u6 = DoubleVector.fromArray(SPECIES, b, b0 + 6 * bRow);
            DoubleVector v6 = DoubleVector.fromArray(SPECIES, b, b0 + 6 * bRow + LANES);
            DoubleVector u7 = DoubleVector.fromArray(SPECIES, b, b0 + 7 * bRow);
            DoubleVector v7 = DoubleVector.fromArray(SPECIES, b, b0 + 7 * bRow + LANES);
            for (int i = 0, ai = left.offset(), ci = sum.offset() + j; i < m; i++, ai += 8, ci += cRow) {
                DoubleVector s = DoubleVector.fromArray(SPECIES, c, ci);
                DoubleVector t = DoubleVector.fromArray(SPECIES, c, ci + LANES);
                DoubleVector x = DoubleVector.broadcast(SPECIES, a[ai]);
                s = x.fma(u0, s);
                t = x.fma(v0, t);
                x = DoubleVector.broadcast(SPECIES, a[ai + 1]);
                s = x.fma(u1, s);
                t = x.fma(v1, t);
                x = DoubleVector.broadcast(SPECIES, a[ai + 2]);
                s = x.fma(u2, s);
                t = x.fma(v2, t);
                x = DoubleVector.broadcast(SPECIES, a[ai + 3]);
                s = x.fma(u3, s);
                t = x.fma(v3, t);
                x = DoubleVector.broadcast(SPECIES, a[ai + 4]);
                s = x.fma(u4, s);
                t = x.fma(v4, t);
                x = DoubleVector.broadcast(SPECIES, a[ai + 5]);
                s = x.fma(u5, s);
                t = x.fma(v5, t);
                x = DoubleVector.broadcast(SPECIES, a[ai + 6]);
                s = x.fma(u6, s);
                t = x.fma(v6, t);
                x = DoubleVector.broadcast(SPECIES, a[ai + 7]);
                s = x.fma(u7, s);
                t = x.fma(v7, t);
                s.intoArray(c, ci);
                t.intoArray(c, ci + LANES);
            }
        }
    }

    static void multiply6x2(int m, int n, Panel left, Panel right, Panel sum) {
        double[] a = left.data();
        double[] b = right.data();
        double[] c = sum.data();
        int bRow = right.rowStride();
        int cRow = sum.rowStride();
        for (int j = 0, b0 = right.offset(); j < n; j += 2 * LANES, b0 += 2 * LANES) {
            DoubleVector u0 = DoubleVector.fromArray(SPECIES, b, b0);
            DoubleVector v0 = DoubleVector.fromArray(SPECIES, b, b0 + LANES);
            DoubleVector u1 = DoubleVector.fromArray(SPECIES, b, b0 + bRow);
            DoubleVector v1 = DoubleVector.fromArray(SPECIES, b, b0 + bRow + LANES);
            DoubleVector u2 = DoubleVector.fromArray(SPECIES, b, b0 + 2 * bRow);
            DoubleVector v2 = DoubleVector.fromArray(SPECIES, b, b0 + 2 * bRow + LANES);
            DoubleVector u3 = DoubleVector.fromArray(SPECIES, b, b0 + 3 * bRow);
            DoubleVector v3 = DoubleVector.fromArray(SPECIES, b, b0 + 3 * bRow + LANES);
            DoubleVector u4 = DoubleVector.fromArray(SPECIES, b, b0 + 4 * bRow);
            DoubleVector v4 = DoubleVector.fromArray(SPECIES, b, b0 + 4 * bRow + LANES);
            DoubleVector u5 = DoubleVector.fromArray(SPECIES, b, b0 + 5 * bRow);
            DoubleVector v5 = DoubleVector.fromArray(SPECIES, b, b0 + 5 * bRow + LANES);
            for (int i = 0, ai = left.offset(), ci = sum.offset() + j; i < m; i++, ai += 6, ci += cRow) {
                DoubleVector s = DoubleVector.fromArray(SPECIES, c, ci);
                DoubleVector t = DoubleVector.fromArray(SPECIES, c, ci + LANES);
                DoubleVector x = DoubleVector.broadcast(SPECIES, a[ai]);
                s = x.fma(u0, s);
                t = x.fma(v0, t);
                x = DoubleVector.broadcast(SPECIES, a[ai + 1]);
                s = x.fma(u1, s);
                t = x.fma(v1, t);
                x = DoubleVector.broadcast(SPECIES, a[ai + 2]);
                s = x.fma(u2, s);
                t = x.fma(v2, t);
                x = DoubleVector.broadcast(SPECIES, a[ai + 3]);
                s = x.fma(u3, s);
                t = x.fma(v3, t);
                x = DoubleVector.broadcast(SPECIES, a[ai + 4]);
                s = x.fma(u4, s);
                t = x.fma(v4, t);
                x = DoubleVector.broadcast(SPECIES, a[ai + 5]);
                s = x.fma(u5, s);
                t = x.fma(v5, t);
                s.intoArray(c, ci);
                t.intoArray(c, ci + LANES);
            }
        }
    }
}
