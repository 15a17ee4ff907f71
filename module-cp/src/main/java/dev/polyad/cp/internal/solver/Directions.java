package dev.polyad.cp.internal.solver;

import dev.polyad.tensor.Matrix;

/** Turns a sequence of points and gradients, each as one row, into search directions. */
interface Directions {
    /**
     * The next direction.
     *
     * @param safeStep a multiple of the gradient that is sure to go downhill
     */
    Matrix next(Matrix point, Matrix gradient, double safeStep);

    /** Forgets the past, so that the next direction is the steepest. */
    default void reset() {}

    static Matrix times(double factor, Matrix vector) {
        Matrix result = vector.copy();
        result.scale(factor);
        return result;
    }

    static Directions steepest() {
        return (point, gradient, safeStep) -> times(-safeStep, gradient);
    }

    /** Nonlinear conjugate gradients, by Polak and Ribière (1969) or by Fletcher and Reeves (1964). */
    static Directions conjugate(boolean polakRibiere, int restartInterval) {
        return new Directions() {
            private Matrix lastGradient = Matrix.zeros(0, 0);
            private Matrix lastDirection = lastGradient;
            private int sinceRestart;

            @Override
            public Matrix next(Matrix point, Matrix gradient, double safeStep) {
                Matrix direction = times(-1, gradient);
                if (sinceRestart++ % restartInterval != 0) {
                    double numerator = gradient.dot(gradient) - (polakRibiere ? gradient.dot(lastGradient) : 0);
                    direction.add(Math.max(0, numerator / lastGradient.dot(lastGradient)), lastDirection);
                }
                lastGradient = gradient;
                lastDirection = direction;
                return times(safeStep, direction);
            }

            @Override
            public void reset() {
                sinceRestart = 0;
            }
        };
    }
}
