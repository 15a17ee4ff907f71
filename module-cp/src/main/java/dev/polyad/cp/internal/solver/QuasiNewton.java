package dev.polyad.cp.internal.solver;

import dev.polyad.tensor.Matrix;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * BFGS and DFP from remembered steps, with no matrix. When the memory is full, BFGS forgets its oldest step (Nocedal
 * 1980); DFP, each of whose terms rests on the earlier ones, begins again.
 */
final class QuasiNewton implements Directions {
    private final boolean bfgs;
    private final int memory;
    private final List<Pair> pairs = new ArrayList<>();
    private @Nullable Matrix lastPoint;
    private @Nullable Matrix lastGradient;
    private double initialScale;

    /** A step s, the gradient's change y over it, and for DFP the inverse Hessian of that time applied to y. */
    private record Pair(Matrix s, Matrix y, double sy, Matrix hy, double yhy) {}

    QuasiNewton(boolean bfgs, int memory) {
        this.bfgs = bfgs;
        this.memory = memory;
    }

    @Override
    public Matrix next(Matrix point, Matrix gradient, double safeStep) {
        if (lastPoint != null && lastGradient != null) {
            Matrix s = point.copy();
            s.add(-1, lastPoint);
            Matrix y = gradient.copy();
            y.add(-1, lastGradient);
            remember(s, y);
        }
        lastPoint = point;
        lastGradient = gradient;
        return pairs.isEmpty() ? Directions.times(-safeStep, gradient) : Directions.times(-1, inverseHessian(gradient));
    }

    private void remember(Matrix s, Matrix y) {
        double sy = s.dot(y);
        if (!(sy > 1e-10 * Math.sqrt(s.dot(s) * y.dot(y)))) {
            return;
        }
        if (pairs.size() == memory) {
            pairs.subList(0, bfgs ? 1 : memory).clear();
        }
        if (bfgs || pairs.isEmpty()) {
            initialScale = sy / y.dot(y);
        }
        Matrix hy = bfgs ? y : inverseHessian(y);
        pairs.add(new Pair(s, y, sy, hy, y.dot(hy)));
    }

    private Matrix inverseHessian(Matrix vector) {
        if (!bfgs) {
            Matrix result = Directions.times(initialScale, vector);
            for (Pair pair : pairs) {
                result.add(pair.s.dot(vector) / pair.sy, pair.s);
                result.add(-pair.hy.dot(vector) / pair.yhy, pair.hy);
            }
            return result;
        }
        Matrix result = vector.copy();
        double[] alphas = new double[pairs.size()];
        for (int k = alphas.length - 1; k >= 0; k--) {
            alphas[k] = pairs.get(k).s.dot(result) / pairs.get(k).sy;
            result.add(-alphas[k], pairs.get(k).y);
        }
        result.scale(initialScale);
        for (int k = 0; k < alphas.length; k++) {
            result.add(alphas[k] - pairs.get(k).y.dot(result) / pairs.get(k).sy, pairs.get(k).s);
        }
        return result;
    }

    @Override
    public void reset() {
        pairs.clear();
        lastPoint = null;
    }
}
