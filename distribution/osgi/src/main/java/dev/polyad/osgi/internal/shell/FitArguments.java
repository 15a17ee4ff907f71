package dev.polyad.osgi.internal.shell;

import dev.polyad.Choice;
import dev.polyad.FitRequest;
import dev.polyad.InvalidInputException;
import dev.polyad.Polyad;
import dev.polyad.Rank;
import dev.polyad.data.Dataset;
import dev.polyad.model.Model;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The words after {@code fit}. The options are those of {@code polyad fit} that concern the fit itself. */
final class FitArguments {
    static final String USAGE = """
            fit FAMILY INPUT --rank R [--out MODEL.npz] [--var NAME] [--uncertainty FILE] [--uncertainty-var NAME]
                [--solver ID] [--set key=value] [--nonneg] [--constraint [MODE=]ID] [--step ID] [--init ID]
                [--backend ID] [--starts N] [--seed S] [--threads N] [--max-iter N] [--tol T] [--target-error E]""";

    private static final Set<String> REPEATABLE = Set.of("--set", "--constraint");

    private final Path input;
    private FitRequest<Model> request;
    private Choice format = Choice.auto();
    private Choice uncertaintyFormat = Choice.auto();
    private @Nullable Path uncertainty;
    private @Nullable Path out;

    FitArguments(List<String> words) {
        if (words.size() < 2 || words.get(0).startsWith("--") || words.get(1).startsWith("--")) {
            throw new InvalidInputException("a family and an input file come first, as in: fit cp data.npy --rank 3");
        }
        request = FitRequest.of(words.get(0), Rank.unspecified(), Model.class);
        input = Path.of(words.get(1));
        Set<String> seen = new HashSet<>();
        for (Iterator<String> rest = words.listIterator(2); rest.hasNext(); ) {
            String option = rest.next();
            if (!seen.add(option) && !REPEATABLE.contains(option)) {
                throw new InvalidInputException(option + " is given twice");
            }
            try {
                apply(option, () -> {
                    if (!rest.hasNext()) {
                        throw new InvalidInputException(option + " needs a value");
                    }
                    return rest.next();
                });
            } catch (NumberFormatException e) {
                throw new InvalidInputException(option + " needs a number (" + e.getMessage() + ")", e);
            }
        }
        if (uncertainty == null && seen.contains("--uncertainty-var")) {
            throw new InvalidInputException("--uncertainty-var needs --uncertainty");
        }
        if (out != null && (same(input, out) || (uncertainty != null && same(uncertainty, out)))) {
            throw new InvalidInputException(out + " is an input of this command and will not be overwritten");
        }
    }

    private static boolean same(Path first, Path second) {
        try {
            return Files.exists(first) && Files.exists(second) && Files.isSameFile(first, second);
        } catch (IOException e) {
            throw new InvalidInputException(second + " cannot be told from " + first + ": " + e.getMessage(), e);
        }
    }

    private void apply(String option, Supplier<String> value) {
        switch (option) {
            case "--out" -> out = Path.of(value.get());
            case "--var" -> format = format.with("var", value.get());
            case "--uncertainty" -> uncertainty = Path.of(value.get());
            case "--uncertainty-var" -> uncertaintyFormat = uncertaintyFormat.with("var", value.get());
            case "--rank" -> request = request.rank(Rank.parse(value.get()));
            case "--solver" -> request = request.solver(value.get());
            case "--set" -> set(value.get());
            case "--nonneg" -> request = request.nonnegative();
            case "--constraint" -> constrain(value.get());
            case "--step" -> request = request.step(value.get());
            case "--init" -> request = request.initializer(value.get());
            case "--backend" -> request = request.backend(value.get());
            case "--starts" -> request = request.starts(Integer.parseInt(value.get()));
            case "--seed" -> request = request.seed(Long.parseLong(value.get()));
            case "--threads" -> request = request.threads(Integer.parseInt(value.get()));
            case "--max-iter" -> request = request.maxIterations(Integer.parseInt(value.get()));
            case "--tol" -> request = request.tolerance(Double.parseDouble(value.get()));
            case "--target-error" -> request = request.targetError(Double.parseDouble(value.get()));
            default -> throw new InvalidInputException("unknown option '" + option + "'; see fit --help");
        }
    }

    private void set(String pair) {
        String[] parts = pair.split("=", 2);
        if (parts.length < 2 || request.settings().containsKey(parts[0])) {
            throw new InvalidInputException("--set needs key=value, each key once, not '" + pair + "'");
        }
        request = request.set(parts[0], parts[1]);
    }

    private void constrain(String text) {
        String[] parts = text.split("=", 2);
        request = text.matches("\\d+=.*")
                ? request.constrain(Integer.parseInt(parts[0]), parts[1])
                : request.constrain(FitRequest.ALL_MODES, text);
    }

    Dataset data(Polyad polyad) {
        Dataset data = polyad.read(input, format);
        try {
            return uncertainty == null ? data : data.withUncertainty(polyad.read(uncertainty, uncertaintyFormat));
        } catch (InvalidInputException e) {
            throw new InvalidInputException(
                    String.valueOf(e.getMessage()).replace("with --var", "with --uncertainty-var"), e);
        }
    }

    FitRequest<Model> request() {
        return request;
    }

    Optional<Path> out() {
        return Optional.ofNullable(out);
    }
}
