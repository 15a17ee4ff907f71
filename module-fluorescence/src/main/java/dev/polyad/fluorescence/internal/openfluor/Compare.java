package dev.polyad.fluorescence.internal.openfluor;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Findings;
import dev.polyad.data.Metric;
import dev.polyad.data.Table;
import dev.polyad.eem.Exports;
import dev.polyad.eem.Spectrum;
import dev.polyad.spi.Command;
import dev.polyad.spi.Parameter;
import dev.polyad.tensor.Matrix;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** {@code polyad openfluor compare}. */
public final class Compare implements Command {
    /** Two spectra are compared only if each has this share of its sum of squares on the wavelengths that they share. */
    private static final double LEAST_OVERLAP = 0.5;

    private static final int POINTS = 500;

    private record Pair(String model, int component, double excitation, double emission, double shared) {
        double least() {
            return shared < LEAST_OVERLAP ? -1 : Math.min(excitation, emission);
        }
    }

    @Override
    public String id() {
        return "openfluor compare";
    }

    @Override
    public String description() {
        return "Match a model's components with those of OpenFluor files or other models, on any wavelengths.";
    }

    @Override
    public List<String> operands() {
        return List.of("MODEL", "FILE|FOLDER");
    }

    @Override
    public List<String> examples() {
        return List.of("polyad openfluor compare model.npz published/");
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(Parameter.real("congruence", 0.95, "What both spectra must reach for a match.")
                .within(0, 1));
    }

    @Override
    public Findings run(Invocation call) throws IOException {
        Spectra own = Spectra.read(call.polyad(), Path.of(call.operands().get(0)));
        Path library = Path.of(call.operands().get(1));
        List<Spectra> others = new ArrayList<>();
        Findings.Builder findings = Findings.builder();
        for (Path file : Files.isDirectory(library) ? Exports.list(library) : List.of(library)) {
            try {
                others.add(Spectra.read(call.polyad(), file));
            } catch (InvalidInputException e) {
                if (file.equals(library)) {
                    throw e;
                }
                findings.warn("Left out: " + e.getMessage() + ".");
            }
        }
        if (others.isEmpty()) {
            throw new InvalidInputException(library + " holds no OpenFluor file");
        }
        double needed = call.parameters().real("congruence");
        List<Integer> components = new ArrayList<>();
        List<Pair> shown = new ArrayList<>();
        int matched = 0;
        for (int r = 0; r < own.emission().size(); r++) {
            List<Pair> pairs = pairs(own, r, others);
            List<Pair> matches =
                    pairs.stream().filter(pair -> pair.least() >= needed).toList();
            matched += matches.isEmpty() ? 0 : 1;
            shown.addAll(matches.isEmpty() ? pairs.subList(0, 1) : matches);
            components.addAll(Collections.nCopies(shown.size() - components.size(), r + 1));
        }
        return findings.metric(Metric.named("matchedComponents").as(Metric.Importance.KEY), matched)
                .table(Table.titled("Matches")
                        .column(
                                "component",
                                components.stream().mapToDouble(r -> r).toArray())
                        .column("model", shown.stream().map(Pair::model).toList())
                        .column(
                                "its component",
                                shown.stream().mapToDouble(Pair::component).toArray())
                        .column(
                                "excitation",
                                shown.stream().mapToDouble(Pair::excitation).toArray())
                        .column(
                                "emission",
                                shown.stream().mapToDouble(Pair::emission).toArray())
                        .column(
                                "shared (%)",
                                shown.stream()
                                        .mapToDouble(pair -> Math.rint(100 * pair.shared))
                                        .toArray())
                        .column(
                                "verdict",
                                shown.stream()
                                        .map(pair -> pair.least() >= needed
                                                ? "match"
                                                : pair.shared < LEAST_OVERLAP
                                                        ? "too little shared"
                                                        : "nearest, no match")
                                        .toList()))
                .note("The figures are Tucker's congruences, over the wavelengths that both models have.")
                .build();
    }

    /** The best first. */
    private static List<Pair> pairs(Spectra own, int component, List<Spectra> others) {
        List<Pair> pairs = new ArrayList<>();
        for (Spectra other : others) {
            for (int s = 0; s < other.emission().size(); s++) {
                double[] excitation = congruence(
                        own.excitation().get(component), other.excitation().get(s));
                double[] emission = congruence(
                        own.emission().get(component), other.emission().get(s));
                pairs.add(new Pair(
                        other.name(), s + 1, excitation[0], emission[0], Math.min(excitation[1], emission[1])));
            }
        }
        pairs.sort(Comparator.comparingDouble(pair -> -pair.least()));
        return pairs;
    }

    /** The cosine on the shared wavelengths, and the lesser share of a spectrum that lies on them. */
    private static double[] congruence(Spectrum first, Spectrum second) {
        double from = Math.max(first.grid().first(), second.grid().first());
        double to = Math.min(first.grid().last(), second.grid().last());
        double ofFirst = integral(first, first, from, to);
        double ofSecond = integral(second, second, from, to);
        if (!(ofFirst > 0 && ofSecond > 0)) {
            return new double[] {0, 0};
        }
        return new double[] {
            Math.min(1, integral(first, second, from, to) / Math.sqrt(ofFirst * ofSecond)),
            Math.min(
                    1,
                    Math.min(
                            ofFirst
                                    / integral(
                                            first,
                                            first,
                                            first.grid().first(),
                                            first.grid().last()),
                            ofSecond
                                    / integral(
                                            second,
                                            second,
                                            second.grid().first(),
                                            second.grid().last())))
        };
    }

    private static double integral(Spectrum first, Spectrum second, double from, double to) {
        double[] wavelengths = IntStream.range(0, POINTS)
                .mapToDouble(k -> from + (to - from) * (k + 0.5) / POINTS)
                .toArray();
        return (to - from)
                / POINTS
                * Matrix.wrap(1, POINTS, first.on(wavelengths)).dot(Matrix.wrap(1, POINTS, second.on(wavelengths)));
    }
}
