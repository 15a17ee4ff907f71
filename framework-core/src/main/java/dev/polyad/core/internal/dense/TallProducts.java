package dev.polyad.core.internal.dense;

import dev.polyad.core.internal.kernel.Kernel;
import dev.polyad.core.internal.kernel.Panel;
import dev.polyad.spi.Parallel;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.List;

/** Products of a factor, whose rows are shared among threads. With a very long mode they rival the tensor's own. */
public final class TallProducts {
    private static final int ROW_TILE = 60;

    private TallProducts() {}

    /** Aᵀ A. */
    public static Matrix gram(Matrix a, Kernel kernel, Parallel parallel) {
        int n = a.columns();
        Split rows = rows(a, parallel);
        Matrix[] partial = new Matrix[rows.parts()];
        parallel.forEach(rows.parts(), part -> {
            partial[part] = Matrix.zeros(n, n);
            for (int row = (int) rows.start(part), end = (int) rows.end(part); row < end; row += ROW_TILE) {
                Panel tile = Panel.of(a).from(row, 0);
                kernel.multiply(n, n, Math.min(ROW_TILE, end - row), tile.transposed(), tile, Panel.of(partial[part]));
            }
        });
        for (int part = 1; part < partial.length; part++) {
            partial[0].add(1, partial[part]);
        }
        return partial[0];
    }

    /** Sets {@code result}, which may be A itself, to A times some square matrices in turn. */
    public static void multiply(Matrix a, List<Matrix> squares, Matrix result, Kernel kernel, Parallel parallel) {
        int n = a.columns();
        List<PaddedMatrix> padded =
                squares.stream().map(square -> PaddedMatrix.of(kernel, square)).toList();
        Split rows = rows(a, parallel);
        parallel.forEach(rows.parts(), part -> {
            PaddedMatrix[] tiles = new PaddedMatrix[padded.size()];
            Arrays.setAll(tiles, i -> new PaddedMatrix(kernel, Math.min(ROW_TILE, a.rows()), n));
            for (int row = (int) rows.start(part), end = (int) rows.end(part); row < end; row += ROW_TILE) {
                int height = Math.min(ROW_TILE, end - row);
                Panel tile = Panel.of(a).from(row, 0);
                for (int i = 0; i < tiles.length; i++) {
                    tiles[i].clearRows(0, height);
                    kernel.multiplyPadded(height, n, n, tile, padded.get(i).panel(), tiles[i].panel());
                    tile = tiles[i].panel();
                }
                for (int i = 0; i < height; i++) {
                    System.arraycopy(
                            tile.data(), tile.offset() + i * tile.rowStride(), result.data(), (row + i) * n, n);
                }
            }
        });
    }

    private static Split rows(Matrix a, Parallel parallel) {
        return new Split(a.rows(), Split.threads(parallel, (double) a.data().length * a.columns()), 1);
    }
}
