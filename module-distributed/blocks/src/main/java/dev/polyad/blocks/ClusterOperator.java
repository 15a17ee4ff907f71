package dev.polyad.blocks;

import dev.polyad.data.Findings;
import dev.polyad.engine.TuckerProducts;
import dev.polyad.model.TuckerModel;
import dev.polyad.spi.RowUpdate;
import dev.polyad.spi.TensorOperator;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A cluster as the operator that solvers use. */
public final class ClusterOperator implements TensorOperator, TuckerProducts {
    private final Cluster cluster;
    private final boolean ofWeights;
    private final @Nullable TensorOperator weights;
    private final Map<Integer, Double> work = new HashMap<>();
    private double squaredNorm = Double.NaN;

    /** Takes over the duty to close the cluster. */
    public ClusterOperator(Cluster cluster) {
        this(cluster, false);
    }

    private ClusterOperator(Cluster cluster, boolean ofWeights) {
        this.cluster = cluster;
        this.ofWeights = ofWeights;
        weights = cluster.isWeighted() && !ofWeights ? new ClusterOperator(cluster, true) : null;
    }

    private DenseTensor contract(Contraction.Kind kind, @Nullable Matrix[] factors) {
        return cluster.contract(new Contraction(kind, ofWeights, 0, 0), factors);
    }

    @Override
    public Shape shape() {
        return cluster.shape();
    }

    /** Kept, since a checkpoint needs it after the cluster has failed. */
    @Override
    public double squaredNorm() {
        if (Double.isNaN(squaredNorm)) {
            squaredNorm = contract(Contraction.Kind.SQUARED_NORM, new Matrix[shape().order()])
                    .getFlat(0);
        }
        return squaredNorm;
    }

    @Override
    public void mttkrp(int mode, Matrix[] factors, Matrix result) {
        Contraction contraction = new Contraction(Contraction.Kind.MTTKRP, ofWeights, mode, result.columns());
        result.assign(Matrix.of(cluster.contract(contraction, factors)));
    }

    @Override
    public double squaredResidual(Matrix[] factors) {
        return contract(Contraction.Kind.SQUARED_RESIDUAL, factors).getFlat(0);
    }

    @Override
    public DenseTensor project(@Nullable Matrix[] factors) {
        return contract(Contraction.Kind.PROJECTION, factors);
    }

    @Override
    public boolean isDense() {
        return cluster.isDense();
    }

    @Override
    public DenseTensor projectFilled(@Nullable Matrix[] factors, TuckerModel fill) {
        return contract(Contraction.Kind.FILLED_PROJECTION, factors, fill);
    }

    @Override
    public double squaredResidual(TuckerModel model) {
        return contract(Contraction.Kind.TUCKER_RESIDUAL, new Matrix[shape().order()], model)
                .getFlat(0);
    }

    private DenseTensor contract(Contraction.Kind kind, @Nullable Matrix[] factors, TuckerModel model) {
        return cluster.contract(
                new Contraction(
                        kind,
                        ofWeights,
                        0,
                        0,
                        model.core().shape().sizes(),
                        model.core().toArray()),
                Contraction.beside(factors, model));
    }

    @Override
    public double work(int columns) {
        return work.computeIfAbsent(
                columns,
                rank -> cluster.contract(
                                new Contraction(Contraction.Kind.WORK, ofWeights, 0, rank), new Matrix[shape().order()])
                        .getFlat(0));
    }

    @Override
    public Optional<TensorOperator> weights() {
        return Optional.ofNullable(weights);
    }

    @Override
    public boolean update(int mode, Matrix[] factors, RowUpdate rule, @Nullable Matrix result) {
        return !cluster.isWeighted() && cluster.update(mode, factors, rule, result);
    }

    @Override
    public Findings findings() {
        return cluster.findings();
    }

    @Override
    public String kernel() {
        return cluster.isVectorised() ? "vector" : "scalar";
    }

    @Override
    public void close() {
        if (!ofWeights) {
            cluster.close();
        }
    }
}
