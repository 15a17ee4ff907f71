package dev.polyad.audio.internal;

import dev.polyad.audio.internal.wav.Sound;
import dev.polyad.data.Findings;
import dev.polyad.data.Metric;
import dev.polyad.data.Table;
import dev.polyad.numerics.Assignment;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;

/** How near the stems come to the true ones. */
final class Scores {
    /** Ratios are kept within ±300 dB, so that a perfect or a silent stem still gives a number. */
    private static final double LARGEST_RATIO = 1e30;

    private Scores() {}

    /** 10 log₁₀(‖truth‖² / ‖truth − estimate‖²) over all channels: the SDR of an image (Vincent et al. 2007). */
    static double sdr(Sound truth, Sound estimate) {
        return sdr(truth, estimate, 1);
    }

    /** The SDR of a multiple of a sound. */
    private static double sdr(Sound truth, Sound estimate, double multiple) {
        double distortion = sumOfSquares(truth, estimate, (a, b) -> a - multiple * b);
        double ratio = distortion == 0 ? LARGEST_RATIO : truth.energy() / distortion;
        return 10 * Math.log10(Math.max(1 / LARGEST_RATIO, Math.min(LARGEST_RATIO, ratio)));
    }

    /** Li's (2013) equation 3.1: Σ (|truth| − |estimate|)². */
    static double liError(Sound truth, Sound estimate) {
        return sumOfSquares(truth, estimate, (a, b) -> Math.abs(a) - Math.abs(b));
    }

    private static double sumOfSquares(Sound a, Sound b, DoubleBinaryOperator subtract) {
        double sum = 0;
        for (int channel = 0; channel < a.channels(); channel++) {
            double[] first = a.channel(channel);
            double[] second = b.channel(channel);
            for (int i = 0; i < first.length; i++) {
                double difference = subtract.applyAsDouble(first[i], second[i]);
                sum += difference * difference;
            }
        }
        return sum;
    }

    /** Pairs the true stems, which are keyed by name, with the stems so that the mean SDR is highest. */
    static Findings of(Map<String, Sound> truths, List<Sound> stems, Sound mixture) {
        List<Sound> sounds = List.copyOf(truths.values());
        int count = sounds.size();
        Matrix all = Matrix.zeros(count, count);
        Arrays.setAll(all.data(), i -> sdr(sounds.get(i / count), stems.get(i % count)));
        int[] partners = Assignment.maximize(all);
        Matrix scores = Matrix.of(IntStream.range(0, count)
                .mapToObj(i -> new double[] {
                    partners[i] + 1,
                    all.get(i, partners[i]),
                    all.get(i, partners[i]) - sdr(sounds.get(i), mixture),
                    liError(sounds.get(i), stems.get(partners[i])),
                    sdr(sounds.get(i), mixture, 1.0 / count) - sdr(sounds.get(i), mixture)
                })
                .toArray(double[][]::new));
        return Findings.builder()
                .metric(
                        Metric.named("sdr").labelled("SDR").in("dB"),
                        Arrays.stream(scores.column(1)).sum() / count)
                .metric(
                        Metric.named("sdrGain").labelled("SDR gain").in("dB").as(Metric.Importance.KEY),
                        Arrays.stream(scores.column(2)).sum() / count)
                .metric(
                        Metric.named("sdrGainOfDoingNothing")
                                .labelled("SDR gain of doing nothing")
                                .in("dB")
                                .as(Metric.Importance.KEY),
                        Arrays.stream(scores.column(4)).sum() / count)
                .metric(
                        Metric.named("liError").labelled("Li's error").as(Metric.Importance.DETAIL),
                        Arrays.stream(scores.column(3)).sum() / count)
                .table(Table.titled("Against the true stems")
                        .inSection("Sources")
                        .withCaption(
                                "The gain is over the SDR that the mixture itself would score. Doing nothing gives each stem an equal share of the mixture.")
                        .column("true stem", List.copyOf(truths.keySet()))
                        .column("source", scores.column(0))
                        .column("SDR (dB)", scores.column(1))
                        .column("gain (dB)", scores.column(2))
                        .column("Li's error", scores.column(3))
                        .column("doing nothing (dB)", scores.column(4)))
                .build();
    }
}
