package dev.polyad.benchmarks.experiments;

import dev.polyad.FitRequest;
import dev.polyad.model.Cp;
import dev.polyad.model.CpModel;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import dev.polyad.testkit.Planted;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;

/** The tensors of the papers' examples, each of which a model of its rank fits exactly. */
public final class PaperTensors {
    private PaperTensors() {}

    /** A tensor, and the request that fits it with default settings. */
    public record Problem(DenseTensor tensor, FitRequest<?> request) {}

    /** Every tensor, by its example's name. */
    public static Map<String, Problem> all() {
        Map<String, Problem> all = new LinkedHashMap<>();
        all.put("Li 6.1, 3x3x3", new Problem(liFirst().reconstruct(), Cp.rank(2)));
        all.put("Li 6.2, 2x2x2", new Problem(liSecond(), Cp.rank(2)));
        all.put("Li 6.3, 5x5x5, rank 8", new Problem(planted(8, 5).reconstruct(), Cp.rank(8)));
        for (int fraction : new int[] {60, 90, 120}) {
            all.put("Navasca, angle π/" + fraction, new Problem(navasca(Math.PI / fraction), Cp.rank(3)));
        }
        for (double h : new double[] {-0.34, -0.29}) {
            all.put("Comon 5.2, h = " + h, new Problem(paatero(h), Cp.rank(2)));
        }
        all.put("Comon 5.3, 30³, rank 20", new Problem(planted(20, 30).reconstruct(), Cp.rank(20)));
        all.put("Comon 5.4, 5³, rank 4", new Problem(planted(4, 5).reconstruct(), Cp.rank(4)));
        all.put("Comon 5.5, two bottlenecks", new Problem(bottlenecks(2).reconstruct(), Cp.rank(4)));
        all.put("Comon 5.6, a swamp", new Problem(bottlenecks(3).reconstruct(), Cp.rank(4)));
        all.put(
                "Royer 5.2, nonnegative",
                new Problem(royer(Planted.seed(100)).reconstruct(), Cp.rank(4).nonnegative()));
        return all;
    }

    static Matrix matrix(int columns, double... values) {
        return Matrix.wrap(values.length / columns, columns, values);
    }

    static CpModel planted(int rank, int size) {
        return Planted.seed(100).cp(rank, size, size, size);
    }

    static CpModel liFirst() {
        return CpModel.of(matrix(2, 1, 2, 2, 1, 3, 2), matrix(2, 2, 1, -1, 3, 1, -1), matrix(2, 3, 1, 1, 2, 2, 2));
    }

    static DenseTensor liSecond() {
        return CpModel.of(matrix(3, 1, 2, 3, 2, 1, 2), matrix(3, 2, 1, 1, -1, 3, 1), matrix(3, 3, 1, 2, 1, 2, -1))
                .reconstruct();
    }

    static DenseTensor navasca(double angle) {
        double cos = Math.cos(angle);
        double sin = Math.sin(angle);
        return CpModel.of(
                        matrix(3, 1, cos, 0, 0, sin, 1),
                        matrix(3, 3, Math.sqrt(2) * cos, 0, 0, sin, 1, 0, sin, 0),
                        Matrix.identity(3))
                .reconstruct();
    }

    static DenseTensor paatero(double h) {
        return DenseTensor.wrap(Shape.of(2, 2, 2), new double[] {0, 30, 1, 0, 1, 0, 0.26, h});
    }

    /** Columns 2 and 4 are columns 1 and 3 plus half as much noise, in the first modes. */
    static CpModel bottlenecks(int modes) {
        Matrix mixing = matrix(4, 1, 1, 0, 0, 0, 0.5, 0, 0, 0, 0, 1, 1, 0, 0, 0, 0.5);
        Matrix[] factors = planted(4, 30).factorsWithWeightsIn(0);
        Arrays.setAll(factors, mode -> mode < modes ? Matrices.multiply(factors[mode], mixing) : factors[mode]);
        return CpModel.of(factors);
    }

    static CpModel royer(Planted planted) {
        return CpModel.of(
                peaks(71, 0.15, 0.25, 0.4, 0.6, 0.75), peaks(47, 0.15, 0.3, 0.6, 0.45, 0.75), planted.uniform(20, 4));
    }

    /** Bell curves whose width and centres are shares of the rows. */
    public static Matrix peaks(int rows, double width, double... centres) {
        Matrix peaks = Matrix.zeros(rows, centres.length);
        for (int i = 0; i < rows; i++) {
            for (int r = 0; r < centres.length; r++) {
                peaks.set(i, r, Math.exp(-Math.pow(((double) i / rows - centres[r]) / width, 2)));
            }
        }
        return peaks;
    }
}
