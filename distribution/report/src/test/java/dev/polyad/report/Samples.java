package dev.polyad.report;

import dev.polyad.Polyad;
import dev.polyad.data.Findings;
import dev.polyad.data.Metric;
import dev.polyad.data.Summary;
import dev.polyad.data.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Findings of every kind that a report must draw. */
final class Samples {
    static final String MARKUP =
            "<img src=x onerror=\"document.title='hit'\"></svg></title><script>hit()</script>&lt;'";

    private Samples() {}

    static String page(Findings findings, Path file) throws IOException {
        try (Polyad polyad = Polyad.load()) {
            polyad.export("Title " + MARKUP, findings, file);
        }
        return Files.readString(file);
    }

    static double[] numbers(int count, IntToDoubleFunction function) {
        return IntStream.range(0, count).mapToDouble(function).toArray();
    }

    /** Bell-shaped loadings, the second of them upside down. */
    private static Table spectra(int mode, String axis, double[] wavelengths, double firstPeak, double secondPeak) {
        return Table.titled("factor_" + mode)
                .inSection("Loadings")
                .column(axis, wavelengths)
                .column("component 1", numbers(wavelengths.length, i -> bell(wavelengths[i] - firstPeak)))
                .column("component 2", numbers(wavelengths.length, i -> -bell(wavelengths[i] - secondPeak)))
                .as(Table.View.LINES, "loading");
    }

    private static double bell(double distance) {
        return Math.exp(-distance * distance / 400);
    }

    static Findings.Builder fit(boolean converged) {
        return Findings.builder()
                .summary(new Summary(
                        converged ? "The fit converged" : "The fit did not converge", "It " + MARKUP, !converged))
                .metric("iterations", 40)
                .metric(Metric.named("share").labelled("Share").in("%").as(Metric.Importance.KEY), 2.5)
                .table(Table.titled("Other").inSection("Extra").column("a", 1))
                .table(Table.titled("Error by iteration")
                        .inSection("Convergence")
                        .column("iteration", numbers(40, i -> i + 1))
                        .column("relative error", numbers(40, i -> 0.025 + Math.pow(0.6, i)))
                        .as(Table.View.LOG_LINES, "relative error"))
                .table(spectra(1, "emission (nm)", numbers(101, i -> 250 + 2 * i), 358, 304))
                .table(spectra(2, "Excitation (nm)", numbers(31, i -> 300.5 - 2 * i), 276.5, 256.5));
    }

    static Table series(String title, Table.View view, Table axis, int count) {
        Random random = new Random(1);
        Table table = axis;
        for (int s = 0; s < count; s++) {
            int shift = s;
            table = table.column(
                    title + " " + (s + 1),
                    numbers(
                            axis.rows(),
                            i -> i % 29 == 7
                                    ? Double.NaN
                                    : Math.exp(Math.sin(9.0 * i / axis.rows() + shift) + 0.1 * random.nextGaussian())));
        }
        return table.as(view, "concentration (µg/m³)").inSection("Views");
    }

    static Table dates() {
        return Table.titled("Dates with a gap")
                .column(
                        "date",
                        IntStream.range(0, 300)
                                .mapToObj(i -> LocalDate.of(2005, 6, 1)
                                        .plusDays(i < 140 ? i : i + 200)
                                        .toString())
                                .toList());
    }

    static Findings everyView() {
        Findings.Builder findings = fit(true).warn(MARKUP).note(MARKUP).metric(MARKUP, 1);
        Table species = Table.titled("Species")
                .column(
                        "species",
                        IntStream.range(0, 41)
                                .mapToObj(i -> i + "-Trimethylpentane".substring(0, 4 + i % 14))
                                .toList());
        Table marked = Table.titled(MARKUP)
                .column(MARKUP, List.of(MARKUP, "b\u0000\ud800", "c"))
                .withSeriesName(MARKUP);
        for (Table.View view : Table.View.values()) {
            findings.table(series("source", view, species, 3))
                    .table(series(MARKUP, view, marked, 3)
                            .as(view, MARKUP)
                            .withCaption(MARKUP)
                            .inSection(MARKUP));
        }
        Table spectrogram = Table.titled("Spectrogram").column("frequency (Hz)", numbers(513, i -> 15.625 * i));
        for (int frame = 0; frame < 700; frame++) {
            int at = frame;
            spectrogram = spectrogram.column(
                    Double.toString(frame * 0.016),
                    numbers(513, i -> 30 * Math.cos(i / (8 + at / 90.0)) - 40 - i / 20.0));
        }
        return findings.table(series("source", Table.View.LINES, dates(), 3))
                .table(series("source", Table.View.SCATTER, dates(), 1))
                .table(Table.titled("Points")
                        .column("x", 1, 2, 2.01)
                        .column("y", 1, 3, 3)
                        .as(Table.View.SCATTER, "y")
                        .withMark(new Table.Mark(2, 3, MARKUP))
                        .withMark(new Table.Mark(2.01, 3, "near")))
                .table(Table.titled("Map")
                        .column("y", 1, 2)
                        .column("5", 1, 2)
                        .column("6", 3, 4)
                        .as(Table.View.HEATMAP, "z")
                        .asFigure()
                        .withMark(new Table.Mark(6, 2, MARKUP)))
                .table(series("series", Table.View.LINES, Table.titled("Many").column("x", numbers(200, i -> i)), 50))
                .table(series("long", Table.View.LINES, Table.titled("Long").column("x", numbers(7000, i -> i)), 3))
                .table(spectrogram
                        .withSeriesName("time (s)")
                        .as(Table.View.HEATMAP, "level (dB)")
                        .inSection("Views"))
                .build();
    }
}
