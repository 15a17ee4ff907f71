package dev.polyad.core.internal.projection;

import dev.polyad.Registry;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.data.Metric;
import dev.polyad.data.ModelFile;
import dev.polyad.engine.MeanModel;
import dev.polyad.numerics.CpLoss;
import dev.polyad.spi.Configured;
import dev.polyad.spi.Loss;
import dev.polyad.spi.Parallel;
import dev.polyad.spi.Parameter;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** The loss of a saved fit, as new samples are scored under it. */
final class SampleLoss {
    private static final int MULTIPLICATIVE_STEPS = 5;
    private static final int MOST_STEPS = 500;
    private static final double LOSS_TOLERANCE = 1e-13;

    private final Configured<Loss> loss;

    private SampleLoss(Configured<Loss> loss) {
        this.loss = loss;
    }

    /** With any estimates of the fit as given parameters, so that no sample's scores depend on the others. Nothing for least squares. */
    static Optional<SampleLoss> of(Registry registry, ModelFile file) {
        return MeanModel.lossOf(file.provenance(), registry).map(saved -> {
            Map<String, String> values = new LinkedHashMap<>(saved.parameters().values());
            for (Parameter parameter : saved.plugin().parameters()) {
                Double estimate = file.findings().metrics().get(Loss.metricOf(parameter.name()));
                if (estimate != null) {
                    values.put(parameter.name(), estimate.toString());
                }
            }
            return new SampleLoss(Configured.of(saved.plugin(), values));
        });
    }

    Optional<Loss.Cellwise> link() {
        return loss.plugin().traits().contains(Loss.Trait.LINKED)
                ? Optional.of(loss.plugin().cellwise(loss.parameters()))
                : Optional.empty();
    }

    /** Replaces a factor of least-squares scores by those of the least loss. */
    void refine(
            Dataset data,
            Matrix[] factors,
            int mode,
            boolean constrained,
            Parallel parallel,
            Findings.Builder findings) {
        boolean positive = loss.plugin().traits().contains(Loss.Trait.NONNEGATIVE_MODEL);
        Matrix scores = factors[mode];
        for (int i = 0; i < scores.rows() && positive; i++) {
            // No term may begin at zero, where multiplicative steps would leave it.
            double mean = Arrays.stream(scores.row(i)).map(Math::abs).average().orElseThrow();
            Arrays.fill(scores.data(), i * scores.columns(), (i + 1) * scores.columns(), mean);
        }
        CpLoss sums = new CpLoss(data, loss);
        CpLoss.Value value = sums.value(factors, parallel);
        for (int step = 0; step < MOST_STEPS; step++) {
            double before = value.meanExcess();
            CpLoss.Step kind = positive && step < MULTIPLICATIVE_STEPS
                    ? CpLoss.Step.MULTIPLICATIVE
                    : positive || constrained ? CpLoss.Step.NONNEGATIVE : CpLoss.Step.FREE;
            value = sums.update(mode, factors, value.function(), kind, parallel);
            if (step >= MULTIPLICATIVE_STEPS && value.meanExcess() >= (1 - LOSS_TOLERANCE) * before) {
                break;
            }
        }
        findings.metric(Metric.named(Loss.VALUE).labelled(loss.plugin().id() + " loss"), sums.total(value));
    }
}
