package dev.polyad.btd.internal;

import dev.polyad.numerics.CpObjective;
import dev.polyad.numerics.Factorizations;
import dev.polyad.numerics.LevenbergMarquardt;
import dev.polyad.numerics.Products;
import dev.polyad.tensor.Matrices;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.function.UnaryOperator;

/** The Gauss-Newton model of balanced block terms: that of their CP form, through the chain rule. */
final class BlockLinearization implements LevenbergMarquardt.Linearization {
    private final Layout layout;
    private final Matrix[] unknowns;
    private final Matrix[] cpFactors;
    private final Matrix[] expansions = new Matrix[TermRank.ORDER];
    private final Matrix[] reductions = new Matrix[TermRank.ORDER];
    private final LevenbergMarquardt.Linearization cp;
    private final double[] gradient;

    /** The block of JᵀJ that a row of each stacked factor has, and the diagonal that the cores have. */
    private final Matrix[] rowBlocks = new Matrix[TermRank.ORDER];

    private final Matrix coreDiagonal;

    BlockLinearization(BlockProblem problem, Matrix[] unknowns) {
        layout = problem.layout;
        this.unknowns = unknowns;
        cpFactors = layout.cpFactors(unknowns);
        Arrays.setAll(expansions, mode -> layout.expansion(mode, unknowns[Layout.CORES]));
        Arrays.setAll(reductions, mode -> expansions[mode].transpose());
        cp = problem.objective.linearize(cpFactors);
        gradient = pullBack(cp.gradient());

        double norm = BlockProblem.dataNorm(problem.context);
        Matrix[] grams = Arrays.stream(cpFactors).map(Products::gram).toArray(Matrix[]::new);
        Matrix[] others = new Matrix[TermRank.ORDER];
        for (int mode = 0; mode < others.length; mode++) {
            others[mode] = Matrices.hadamard(grams[(mode + 1) % grams.length], grams[(mode + 2) % grams.length]);
            others[mode].scale(1 / (norm * norm));
            rowBlocks[mode] = Products.multiply(expansions[mode], Products.multiply(others[mode], reductions[mode]));
        }
        double[] lengths = unknowns[layout.coreMode].columnNorms();
        Matrix diagonal = Matrix.zeros(lengths.length, layout.cpRank());
        for (int row = 0; row < lengths.length; row++) {
            for (int c = 0; c < layout.cpRank(); c++) {
                diagonal.set(row, c, norm * lengths[row] * lengths[row] * others[layout.coreMode].get(c, c));
            }
        }
        coreDiagonal = layout.gather(diagonal);
    }

    @Override
    public double[] gradient() {
        return gradient;
    }

    @Override
    public double[] apply(double[] vector) {
        Matrix[] change = CpObjective.unflatten(vector, unknowns);
        Matrix[] cpChange = new Matrix[TermRank.ORDER];
        Arrays.setAll(cpChange, mode -> Products.multiply(change[mode], expansions[mode]));
        if (layout.hasCores()) {
            cpChange[layout.coreMode].add(
                    1, Products.multiply(unknowns[layout.coreMode], layout.scatter(change[Layout.CORES])));
        }
        return pullBack(cp.apply(CpObjective.flatten(cpChange)));
    }

    private double[] pullBack(double[] cpVector) {
        Matrix[] parts = CpObjective.unflatten(cpVector, cpFactors);
        Matrix[] result = unknowns.clone();
        for (int mode = 0; mode < parts.length; mode++) {
            result[mode] = Products.multiply(parts[mode], reductions[mode]);
        }
        if (layout.hasCores()) {
            result[Layout.CORES] =
                    layout.gather(Products.transposeMultiply(unknowns[layout.coreMode], parts[layout.coreMode]));
        }
        return CpObjective.flatten(result);
    }

    @Override
    public double curvature() {
        return Arrays.stream(rowBlocks)
                .mapToDouble(block -> block.dot(Matrix.identity(block.rows())) / block.rows())
                .max()
                .orElseThrow();
    }

    @Override
    public UnaryOperator<double[]> preconditioner(double damping) {
        Matrix[] inverses = new Matrix[TermRank.ORDER];
        for (int mode = 0; mode < inverses.length; mode++) {
            Matrix block = rowBlocks[mode].copy();
            block.add(damping, Matrix.identity(block.rows()));
            inverses[mode] = Products.gram(Factorizations.inverseRoot(block).transpose());
        }
        return vector -> {
            Matrix[] parts = CpObjective.unflatten(vector, unknowns);
            for (int mode = 0; mode < inverses.length; mode++) {
                parts[mode] = Products.multiply(parts[mode], inverses[mode]);
            }
            double[] cores = parts[Layout.CORES].data();
            Arrays.setAll(
                    cores,
                    i -> cores[i] / Math.max(Double.MIN_NORMAL, coreDiagonal.data()[i] + damping));
            return CpObjective.flatten(parts);
        };
    }
}
