package dev.polyad.core.internal.kernel;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The register blocks of C += A B: {@code tileRxV} keeps R rows by V vectors of C in registers. They are written out
 * because only local variables stay in registers.
 *
 * <p>Edges need no masks. Rows past {@code rows} repeat the last row, and the last vector starts at column
 * {@code last}, where it may overlap the one before. Every load of C comes before any store, so a repeated entry is
 * merely written twice with one value.
 */
final class VectorTiles {
    static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    static final int LANES = SPECIES.length();

    private VectorTiles() {}

    static void tile5x4(
            int rows,
            int last,
            int depth,
            double[] a,
            int a0,
            int aRow,
            int aStep,
            double[] b,
            int b0,
            int bRow,
            double[] c,
            int c0,
            int cRow) {
        int row1 = Math.min(1, rows - 1);
        int row2 = Math.min(2, rows - 1);
        int row3 = Math.min(3, rows - 1);
        int row4 = Math.min(4, rows - 1);
        DoubleVector c00 = DoubleVector.fromArray(SPECIES, c, c0);
        DoubleVector c01 = DoubleVector.fromArray(SPECIES, c, c0 + LANES);
        DoubleVector c02 = DoubleVector.fromArray(SPECIES, c, c0 + 2 * LANES);
        DoubleVector c03 = DoubleVector.fromArray(SPECIES, c, c0 + last);
        DoubleVector c10 = DoubleVector.fromArray(SPECIES, c, c0 + row1 * cRow);
        DoubleVector c11 = DoubleVector.fromArray(SPECIES, c, c0 + row1 * cRow + LANES);
        DoubleVector c12 = DoubleVector.fromArray(SPECIES, c, c0 + row1 * cRow + 2 * LANES);
        DoubleVector c13 = DoubleVector.fromArray(SPECIES, c, c0 + row1 * cRow + last);
        DoubleVector c20 = DoubleVector.fromArray(SPECIES, c, c0 + row2 * cRow);
        DoubleVector c21 = DoubleVector.fromArray(SPECIES, c, c0 + row2 * cRow + LANES);
        DoubleVector c22 = DoubleVector.fromArray(SPECIES, c, c0 + row2 * cRow + 2 * LANES);
        DoubleVector c23 = DoubleVector.fromArray(SPECIES, c, c0 + row2 * cRow + last);
        DoubleVector c30 = DoubleVector.fromArray(SPECIES, c, c0 + row3 * cRow);
        DoubleVector c31 = DoubleVector.fromArray(SPECIES, c, c0 + row3 * cRow + LANES);
        DoubleVector c32 = DoubleVector.fromArray(SPECIES, c, c0 + row3 * cRow + 2 * LANES);
        DoubleVector c33 = DoubleVector.fromArray(SPECIES, c, c0 + row3 * cRow + last);
        DoubleVector c40 = DoubleVector.fromArray(SPECIES, c, c0 + row4 * cRow);
        DoubleVector c41 = DoubleVector.fromArray(SPECIES, c, c0 + row4 * cRow + LANES);
        DoubleVector c42 = DoubleVector.fromArray(SPECIES, c, c0 + row4 * cRow + 2 * LANES);
        DoubleVector c43 = DoubleVector.fromArray(SPECIES, c, c0 + row4 * cRow + last);
        for (int k = 0, ak = a0, bk = b0; k < depth; k++, ak += aStep, bk += bRow) {
            DoubleVector v0 = DoubleVector.fromArray(SPECIES, b, bk);
            DoubleVector v1 = DoubleVector.fromArray(SPECIES, b, bk + LANES);
            DoubleVector v2 = DoubleVector.fromArray(SPECIES, b, bk + 2 * LANES);
            DoubleVector v3 = DoubleVector.fromArray(SPECIES, b, bk + last);
            DoubleVector x = DoubleVector.broadcast(SPECIES, a[ak]);
            c00 = x.fma(v0, c00);
            c01 = x.fma(v1, c01);
            c02 = x.fma(v2, c02);
            c03 = x.fma(v3, c03);
            x = DoubleVector.broadcast(SPECIES, a[ak + row1 * aRow]);
            c10 = x.fma(v0, c10);
            c11 = x.fma(v1, c11);
            c12 = x.fma(v2, c12);
            c13 = x.fma(v3, c13);
            x = DoubleVector.broadcast(SPECIES, a[ak + row2 * aRow]);
            c20 = x.fma(v0, c20);
            c21 = x.fma(v1, c21);
            c22 = x.fma(v2, c22);
            c23 = x.fma(v3, c23);
            x = DoubleVector.broadcast(SPECIES, a[ak + row3 * aRow]);
            c30 = x.fma(v0, c30);
            c31 = x.fma(v1, c31);
            c32 = x.fma(v2, c32);
            c33 = x.fma(v3, c33);
            x = DoubleVector.broadcast(SPECIES, a[ak + row4 * aRow]);
            c40 = x.fma(v0, c40);
            c41 = x.fma(v1, c41);
            c42 = x.fma(v2, c42);
            c43 = x.fma(v3, c43);
        }
        c00.intoArray(c, c0);
        c01.intoArray(c, c0 + LANES);
        c02.intoArray(c, c0 + 2 * LANES);
        c03.intoArray(c, c0 + last);
        c10.intoArray(c, c0 + row1 * cRow);
        c11.intoArray(c, c0 + row1 * cRow + LANES);
        c12.intoArray(c, c0 + row1 * cRow + 2 * LANES);
        c13.intoArray(c, c0 + row1 * cRow + last);
        c20.intoArray(c, c0 + row2 * cRow);
        c21.intoArray(c, c0 + row2 * cRow + LANES);
        c22.intoArray(c, c0 + row2 * cRow + 2 * LANES);
        c23.intoArray(c, c0 + row2 * cRow + last);
        c30.intoArray(c, c0 + row3 * cRow);
        c31.intoArray(c, c0 + row3 * cRow + LANES);
        c32.intoArray(c, c0 + row3 * cRow + 2 * LANES);
        c33.intoArray(c, c0 + row3 * cRow + last);
        c40.intoArray(c, c0 + row4 * cRow);
        c41.intoArray(c, c0 + row4 * cRow + LANES);
        c42.intoArray(c, c0 + row4 * cRow + 2 * LANES);
        c43.intoArray(c, c0 + row4 * cRow + last);
    }

    static void tile6x3(
            int rows,
            int last,
            int depth,
            double[] a,
            int a0,
            int aRow,
            int aStep,
            double[] b,
            int b0,
            int bRow,
            double[] c,
            int c0,
            int cRow) {
        int row1 = Math.min(1, rows - 1);
        int row2 = Math.min(2, rows - 1);
        int row3 = Math.min(3, rows - 1);
        int row4 = Math.min(4, rows - 1);
        int row5 = Math.min(5, rows - 1);
        DoubleVector c00 = DoubleVector.fromArray(SPECIES, c, c0);
        DoubleVector c01 = DoubleVector.fromArray(SPECIES, c, c0 + LANES);
        DoubleVector c02 = DoubleVector.fromArray(SPECIES, c, c0 + last);
        DoubleVector c10 = DoubleVector.fromArray(SPECIES, c, c0 + row1 * cRow);
        DoubleVector c11 = DoubleVector.fromArray(SPECIES, c, c0 + row1 * cRow + LANES);
        DoubleVector c12 = DoubleVector.fromArray(SPECIES, c, c0 + row1 * cRow + last);
        DoubleVector c20 = DoubleVector.fromArray(SPECIES, c, c0 + row2 * cRow);
        DoubleVector c21 = DoubleVector.fromArray(SPECIES, c, c0 + row2 * cRow + LANES);
        DoubleVector c22 = DoubleVector.fromArray(SPECIES, c, c0 + row2 * cRow + last);
        DoubleVector c30 = DoubleVector.fromArray(SPECIES, c, c0 + row3 * cRow);
        DoubleVector c31 = DoubleVector.fromArray(SPECIES, c, c0 + row3 * cRow + LANES);
        DoubleVector c32 = DoubleVector.fromArray(SPECIES, c, c0 + row3 * cRow + last);
        DoubleVector c40 = DoubleVector.fromArray(SPECIES, c, c0 + row4 * cRow);
        DoubleVector c41 = DoubleVector.fromArray(SPECIES, c, c0 + row4 * cRow + LANES);
        DoubleVector c42 = DoubleVector.fromArray(SPECIES, c, c0 + row4 * cRow + last);
        DoubleVector c50 = DoubleVector.fromArray(SPECIES, c, c0 + row5 * cRow);
        DoubleVector c51 = DoubleVector.fromArray(SPECIES, c, c0 + row5 * cRow + LANES);
        DoubleVector c52 = DoubleVector.fromArray(SPECIES, c, c0 + row5 * cRow + last);
        for (int k = 0, ak = a0, bk = b0; k < depth; k++, ak += aStep, bk += bRow) {
            DoubleVector v0 = DoubleVector.fromArray(SPECIES, b, bk);
            DoubleVector v1 = DoubleVector.fromArray(SPECIES, b, bk + LANES);
            DoubleVector v2 = DoubleVector.fromArray(SPECIES, b, bk + last);
            DoubleVector x = DoubleVector.broadcast(SPECIES, a[ak]);
            c00 = x.fma(v0, c00);
            c01 = x.fma(v1, c01);
            c02 = x.fma(v2, c02);
            x = DoubleVector.broadcast(SPECIES, a[ak + row1 * aRow]);
            c10 = x.fma(v0, c10);
            c11 = x.fma(v1, c11);
            c12 = x.fma(v2, c12);
            x = DoubleVector.broadcast(SPECIES, a[ak + row2 * aRow]);
            c20 = x.fma(v0, c20);
            c21 = x.fma(v1, c21);
            c22 = x.fma(v2, c22);
            x = DoubleVector.broadcast(SPECIES, a[ak + row3 * aRow]);
            c30 = x.fma(v0, c30);
            c31 = x.fma(v1, c31);
            c32 = x.fma(v2, c32);
            x = DoubleVector.broadcast(SPECIES, a[ak + row4 * aRow]);
            c40 = x.fma(v0, c40);
            c41 = x.fma(v1, c41);
            c42 = x.fma(v2, c42);
            x = DoubleVector.broadcast(SPECIES, a[ak + row5 * aRow]);
            c50 = x.fma(v0, c50);
            c51 = x.fma(v1, c51);
            c52 = x.fma(v2, c52);
        }
        c00.intoArray(c, c0);
        c01.intoArray(c, c0 + LANES);
        c02.intoArray(c, c0 + last);
        c10.intoArray(c, c0 + row1 * cRow);
        c11.intoArray(c, c0 + row1 * cRow + LANES);
        c12.intoArray(c, c0 + row1 * cRow + last);
        c20.intoArray(c, c0 + row2 * cRow);
        c21.intoArray(c, c0 + row2 * cRow + LANES);
        c22.intoArray(c, c0 + row2 * cRow + last);
        c30.intoArray(c, c0 + row3 * cRow);
        c31.intoArray(c, c0 + row3 * cRow + LANES);
        c32.intoArray(c, c0 + row3 * cRow + last);
        c40.intoArray(c, c0 + row4 * cRow);
        c41.intoArray(c, c0 + row4 * cRow + LANES);
        c42.intoArray(c, c0 + row4 * cRow + last);
        c50.intoArray(c, c0 + row5 * cRow);
        c51.intoArray(c, c0 + row5 * cRow + LANES);
        c52.intoArray(c, c0 + row5 * cRow + last);
    }

    static void tile6x2(
            int rows,
            int last,
            int depth,
            double[] a,
            int a0,
            int aRow,
            int aStep,
            double[] b,
            int b0,
            int bRow,
            double[] c,
            int c0,
            int cRow) {
        int row1 = Math.min(1, rows - 1);
        int row2 = Math.min(2, rows - 1);
        int row3 = Math.min(3, rows - 1);
        int row4 = Math.min(4, rows - 1);
        int row5 = Math.min(5, rows - 1);
        DoubleVector c00 = DoubleVector.fromArray(SPECIES, c, c0);
        DoubleVector c01 = DoubleVector.fromArray(SPECIES, c, c0 + last);
        DoubleVector c10 = DoubleVector.fromArray(SPECIES, c, c0 + row1 * cRow);
        DoubleVector c11 = DoubleVector.fromArray(SPECIES, c, c0 + row1 * cRow + last);
        DoubleVector c20 = DoubleVector.fromArray(SPECIES, c, c0 + row2 * cRow);
        DoubleVector c21 = DoubleVector.fromArray(SPECIES, c, c0 + row2 * cRow + last);
        DoubleVector c30 = DoubleVector.fromArray(SPECIES, c, c0 + row3 * cRow);
        DoubleVector c31 = DoubleVector.fromArray(SPECIES, c, c0 + row3 * cRow + last);
        DoubleVector c40 = DoubleVector.fromArray(SPECIES, c, c0 + row4 * cRow);
        DoubleVector c41 = DoubleVector.fromArray(SPECIES, c, c0 + row4 * cRow + last);
        DoubleVector c50 = DoubleVector.fromArray(SPECIES, c, c0 + row5 * cRow);
        DoubleVector c51 = DoubleVector.fromArray(SPECIES, c, c0 + row5 * cRow + last);
        for (int k = 0, ak = a0, bk = b0; k < depth; k++, ak += aStep, bk += bRow) {
            DoubleVector v0 = DoubleVector.fromArray(SPECIES, b, bk);
            DoubleVector v1 = DoubleVector.fromArray(SPECIES, b, bk + last);
            DoubleVector x = DoubleVector.broadcast(SPECIES, a[ak]);
            c00 = x.fma(v0, c00);
            c01 = x.fma(v1, c01);
            x = DoubleVector.broadcast(SPECIES, a[ak + row1 * aRow]);
            c10 = x.fma(v0, c10);
            c11 = x.fma(v1, c11);
            x = DoubleVector.broadcast(SPECIES, a[ak + row2 * aRow]);
            c20 = x.fma(v0, c20);
            c21 = x.fma(v1, c21);
            x = DoubleVector.broadcast(SPECIES, a[ak + row3 * aRow]);
            c30 = x.fma(v0, c30);
            c31 = x.fma(v1, c31);
            x = DoubleVector.broadcast(SPECIES, a[ak + row4 * aRow]);
            c40 = x.fma(v0, c40);
            c41 = x.fma(v1, c41);
            x = DoubleVector.broadcast(SPECIES, a[ak + row5 * aRow]);
            c50 = x.fma(v0, c50);
            c51 = x.fma(v1, c51);
        }
        c00.intoArray(c, c0);
        c01.intoArray(c, c0 + last);
        c10.intoArray(c, c0 + row1 * cRow);
        c11.intoArray(c, c0 + row1 * cRow + last);
        c20.intoArray(c, c0 + row2 * cRow);
        c21.intoArray(c, c0 + row2 * cRow + last);
        c30.intoArray(c, c0 + row3 * cRow);
        c31.intoArray(c, c0 + row3 * cRow + last);
        c40.intoArray(c, c0 + row4 * cRow);
        c41.intoArray(c, c0 + row4 * cRow + last);
        c50.intoArray(c, c0 + row5 * cRow);
        c51.intoArray(c, c0 + row5 * cRow + last);
    }

    static void tile6x1(
            int rows,
            int depth,
            double[] a,
            int a0,
            int aRow,
            int aStep,
            double[] b,
            int b0,
            int bRow,
            double[] c,
            int c0,
            int cRow) {
        int row1 = Math.min(1, rows - 1);
        int row2 = Math.min(2, rows - 1);
        int row3 = Math.min(3, rows - 1);
        int row4 = Math.min(4, rows - 1);
        int row5 = Math.min(5, rows - 1);
        DoubleVector c00 = DoubleVector.fromArray(SPECIES, c, c0);
        DoubleVector c10 = DoubleVector.fromArray(SPECIES, c, c0 + row1 * cRow);
        DoubleVector c20 = DoubleVector.fromArray(SPECIES, c, c0 + row2 * cRow);
        DoubleVector c30 = DoubleVector.fromArray(SPECIES, c, c0 + row3 * cRow);
        DoubleVector c40 = DoubleVector.fromArray(SPECIES, c, c0 + row4 * cRow);
        DoubleVector c50 = DoubleVector.fromArray(SPECIES, c, c0 + row5 * cRow);
        for (int k = 0, ak = a0, bk = b0; k < depth; k++, ak += aStep, bk += bRow) {
            DoubleVector v0 = DoubleVector.fromArray(SPECIES, b, bk);
            DoubleVector x = DoubleVector.broadcast(SPECIES, a[ak]);
            c00 = x.fma(v0, c00);
            x = DoubleVector.broadcast(SPECIES, a[ak + row1 * aRow]);
            c10 = x.fma(v0, c10);
            x = DoubleVector.broadcast(SPECIES, a[ak + row2 * aRow]);
            c20 = x.fma(v0, c20);
            x = DoubleVector.broadcast(SPECIES, a[ak + row3 * aRow]);
            c30 = x.fma(v0, c30);
            x = DoubleVector.broadcast(SPECIES, a[ak + row4 * aRow]);
            c40 = x.fma(v0, c40);
            x = DoubleVector.broadcast(SPECIES, a[ak + row5 * aRow]);
            c50 = x.fma(v0, c50);
        }
        c00.intoArray(c, c0);
        c10.intoArray(c, c0 + row1 * cRow);
        c20.intoArray(c, c0 + row2 * cRow);
        c30.intoArray(c, c0 + row3 * cRow);
        c40.intoArray(c, c0 + row4 * cRow);
        c50.intoArray(c, c0 + row5 * cRow);
    }
}
