package dev.polyad.hooi.internal.nonnegative;

import dev.polyad.hooi.internal.model.TuckerModels;
import dev.polyad.model.TuckerModel;
import dev.polyad.numerics.LevenbergMarquardt;
import dev.polyad.tensor.Shape;
import java.util.Arrays;

/**
 * Moves a nonnegative model towards a target by damped Gauss-Newton steps, each followed by the best factors for its
 * core. It keeps its damping from one target to the next.
 */
public final class Descent {
    /** Up to this size of the dense system, a core of about 8x8x8, steps are solved for exactly. */
    private static final long LARGEST_DIRECT = 750;

    /** What a multiply-add of these plain loops costs, in those of the kernels. */
    private static final double SCALAR_COST = 30;

    /** What it costs to call a kernel at all. */
    private static final double WORK_PER_KERNEL_CALL = 1e5;

    private static final double FACTORISATIONS_PER_STEP = 5;
    private static final double PRODUCTS_PER_STEP = 200;

    private static final int TRIALS = 10;
    private static final double LEAST_DAMPING = 1e-13;
    private static final double MOST_DAMPING = 1e3;

    /** Above this, a step that went as predicted may have been small only because it was damped. */
    private static final double LIGHT_DAMPING = 1e-8;

    /** A squared distance from a target of norm 1, and a share of one, that are lost in rounding. */
    private static final double LEAST_SQUARED_DISTANCE = 1e-26;

    private static final double LEAST_RELATIVE_GAIN = 1e-13;

    /** Further steps towards one target are taken while each adds this share to what has been gained. */
    private static final double LEAST_SHARE_OF_TOTAL_GAIN = 0.02;

    private double damping;
    private double lastGain = Double.POSITIVE_INFINITY;
    private boolean heldBack;

    /** The damping is relative to the curvature of each variable. */
    public Descent(double damping) {
        this.damping = damping;
    }

    private static boolean isDirect(Shape core) {
        return DirectSystem.size(core) <= LARGEST_DIRECT;
    }

    /** Roughly what one step costs, as in {@link dev.polyad.spi.TensorOperator#work}. */
    public static double stepWork(Shape shape, Shape core) {
        double product = WORK_PER_KERNEL_CALL * core.order() * core.order();
        double factorisation = Math.pow((double) DirectSystem.size(core), 3);
        for (int mode = 0; mode < core.order(); mode++) {
            double rank = core.size(mode);
            product += rank * (12.0 * core.order() * core.cells() + SCALAR_COST * shape.size(mode) * (rank + 10));
            factorisation += SCALAR_COST * shape.size(mode) * rank * rank * rank / 4;
        }
        return isDirect(core) ? FACTORISATIONS_PER_STEP * (factorisation + 3 * product) : PRODUCTS_PER_STEP * product;
    }

    /** Whether the last step was kept short by its damping, so that a small gain does not mean convergence. */
    public boolean wasHeldBack() {
        return heldBack;
    }

    /**
     * A model with unit columns that is no further from the target, which has orthonormal factors.
     *
     * @param leastGain a fall of the squared distance that is not worth a step
     */
    public TuckerModel towards(TuckerModel tensor, TuckerModel start, int mostSteps, double leastGain) {
        double norm = TuckerModels.norm(tensor.core());
        if (norm == 0) {
            return start.scaled(0);
        }
        Target target = new Target(tensor.scaled(1 / norm));
        Point first = Point.of(target, start.scaled(1 / norm));
        double least =
                Math.max(leastGain / norm / norm, Math.max(LEAST_SQUARED_DISTANCE, LEAST_RELATIVE_GAIN * first.cost));
        boolean direct = isDirect(start.core().shape());
        Point point = first;
        heldBack = false;
        for (int i = 0; i < mostSteps && point.cost > least; i++) {
            Point next = direct ? directStep(target, point, least) : iterativeStep(target, point);
            double gain = point.cost - next.cost;
            point = next;
            if (!heldBack && gain <= Math.max(least, LEAST_SHARE_OF_TOTAL_GAIN * (first.cost - point.cost))) {
                break;
            }
        }
        return point.cost < first.cost ? point.model.scaled(norm) : start;
    }

    /** A model with unit columns, and its squared distance. */
    private record Point(TuckerModel model, double cost) {
        static Point of(Target target, TuckerModel model) {
            TuckerModel unit = NonnegativeModels.withUnitColumns(model);
            return new Point(unit, target.squaredDistance(unit));
        }
    }

    private Point directStep(Target target, Point from, double leastGain) {
        Curvature curvature = new Curvature(from.model);
        DirectSystem system = new DirectSystem(curvature);
        double[] gradient = curvature.variables().pack(target.gradient(from.model));
        double before = damping;
        double growth = 4;
        heldBack = false;
        for (int trial = 0; trial < TRIALS; trial++) {
            BoundedStep step =
                    new BoundedStep(curvature, gradient, damping, Math.min(from.cost, Math.max(leastGain, lastGain)));
            double predicted = Math.min(from.cost, step.solve(system, leastGain));
            double[] end = step.end();
            Point next = Double.isFinite(Vectors.dot(end, end)) && Double.isFinite(predicted)
                    ? Point.of(
                            target, target.withBestFactors(curvature.variables().unpack(end)))
                    : from;
            if (next.cost < from.cost) {
                lastGain = from.cost - next.cost;
                boolean asPredicted = lastGain > 0.75 * predicted;
                heldBack = asPredicted && trial == 0 && damping > LIGHT_DAMPING;
                damping =
                        Math.max(LEAST_DAMPING, damping * (asPredicted ? 0.2 : lastGain > 0.25 * predicted ? 0.7 : 2));
                return next;
            }
            if (Math.abs(predicted) <= leastGain) {
                break;
            }
            damping = Math.min(MOST_DAMPING, damping * growth);
            growth *= 2;
        }
        damping = before;
        return from;
    }

    private Point iterativeStep(Target target, Point from) {
        Variables variables = new Variables(from.model);
        boolean[] bounded = new boolean[variables.count()];
        Arrays.fill(bounded, true);
        LevenbergMarquardt steps = new LevenbergMarquardt(
                new LargeProblem(target, variables), variables.pack(from.model), bounded, damping);
        steps.step();
        damping = Math.min(1, steps.damping());
        Point next = Point.of(target, target.withBestFactors(variables.unpack(steps.point())));
        return next.cost < from.cost ? next : from;
    }
}
