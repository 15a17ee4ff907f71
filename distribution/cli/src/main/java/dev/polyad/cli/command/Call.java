package dev.polyad.cli.command;

import dev.polyad.FitRequest;
import dev.polyad.InvalidInputException;
import dev.polyad.Polyad;
import dev.polyad.cli.console.Interruption;
import dev.polyad.cli.console.JsonView;
import dev.polyad.cli.console.ProgressLine;
import dev.polyad.cli.console.Terminal;
import dev.polyad.cli.console.TextView;
import dev.polyad.data.Findings;
import dev.polyad.model.Model;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;

/** One call of a subcommand: what was typed, and where the result goes. Options are named without their dashes. */
record Call(Polyad polyad, Terminal terminal, Interruption interruption, Usage usage, ParseResult parsed) {
    List<String> operands() {
        return List.of(parsed.matchedPositionalValue(0, new String[0]));
    }

    String operand(int index) {
        return operands().get(index);
    }

    boolean has(String option) {
        return parsed.hasMatchedOption("--" + option);
    }

    boolean flag(String option) {
        return text(option).filter("true"::equals).isPresent();
    }

    Optional<String> text(String option) {
        OptionSpec matched = parsed.matchedOption("--" + option);
        return matched == null ? Optional.empty() : Optional.of(String.valueOf(matched.<Object>getValue()));
    }

    List<String> texts(String option) {
        return List.of(parsed.matchedOptionValue("--" + option, new String[0]));
    }

    Optional<Path> path(String option) {
        return text(option).map(Path::of);
    }

    Optional<Integer> integer(String option) {
        return text(option).map(text -> number(option, text, "a whole number", Integer::valueOf));
    }

    Optional<Double> real(String option) {
        return text(option).map(text -> number(option, text, "a number", Double::valueOf));
    }

    static <T> T number(String option, String text, String expected, Function<String, T> parser) {
        try {
            return parser.apply(text.strip());
        } catch (NumberFormatException e) {
            throw new InvalidInputException("--" + option + " takes " + expected + ", not '" + text + "'", e);
        }
    }

    InvalidInputException missing(String option) {
        return new InvalidInputException("--" + option + " is needed");
    }

    /** Connects a fit to the progress line and to Ctrl-C. */
    <M extends Model> FitRequest<M> monitored(FitRequest<M> request) {
        interruption.waitForCommand();
        BooleanSupplier own = request.cancellation();
        return request.onProgress(request.listener().andThen(new ProgressLine(terminal)))
                .cancelWhen(() -> interruption.requested() || own.getAsBoolean());
    }

    /** Prints findings: with {@code fields} as JSON, or with {@code facts} as text. Warnings go to standard error. */
    void print(Map<String, ?> fields, Map<String, String> facts, Findings findings) throws IOException {
        if (flag("json")) {
            JsonView.print(terminal, fields, findings);
        } else {
            new TextView(terminal).print(facts, findings);
        }
        findings.warnings().forEach(terminal::warn);
    }

    void print(Findings findings) throws IOException {
        print(Map.of(), Map.of(), findings);
    }
}
