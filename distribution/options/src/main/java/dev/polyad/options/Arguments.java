package dev.polyad.options;

import dev.polyad.InvalidInputException;
import dev.polyad.Polyad;
import dev.polyad.spi.Parameter;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** What was typed for one command. Options are named without their dashes. */
public class Arguments {
    private final Usage usage;
    private final List<String> words;
    private final List<String> operands;
    private final Map<String, List<String>> values;
    private final boolean help;

    Arguments(Usage usage, List<String> words, List<String> operands, Map<String, List<String>> values, boolean help) {
        this.usage = usage;
        this.words = words;
        this.operands = operands;
        this.values = values;
        this.help = help;
    }

    /** For a host that adds its own means of output. */
    protected Arguments(Arguments other) {
        this(other.usage, other.words, other.operands, other.values, other.help);
    }

    /** What the command takes. */
    public final Usage usage() {
        return usage;
    }

    /** The framework. */
    public final Polyad polyad() {
        return usage.polyad();
    }

    /** Every word, as it was typed. */
    public final List<String> words() {
        return words;
    }

    /** Whether help was asked for, in which case operands may be missing. */
    public final boolean asksForHelp() {
        return help;
    }

    /** The words that are no options. */
    public final List<String> operands() {
        return operands;
    }

    /** One of the operands. */
    public final String operand(int index) {
        return operands.get(index);
    }

    /** Whether an option was given. */
    public final boolean has(String option) {
        return values.containsKey(option);
    }

    /** Whether a flag is on. */
    public final boolean flag(String option) {
        return text(option).filter("true"::equals).isPresent();
    }

    /** An option's value. */
    public final Optional<String> text(String option) {
        return texts(option).stream().findFirst();
    }

    /** Each value of a repeatable option. */
    public final List<String> texts(String option) {
        return values.getOrDefault(option, List.of());
    }

    /** The value of a parameter that is an option, with any repeats joined. */
    public final Optional<String> valueOf(Parameter parameter) {
        return text(parameter.name())
                .map(first -> String.join(parameter.optionSeparator().orElse(""), texts(parameter.name())));
    }

    /** An option's value as a path. */
    public final Optional<Path> path(String option) {
        return text(option).map(Path::of);
    }

    /** An option's value as a whole number. */
    public final Optional<Integer> integer(String option) {
        return text(option).map(text -> number(option, text, "a whole number", Integer::valueOf));
    }

    /** An option's value as a number. */
    public final Optional<Double> real(String option) {
        return text(option).map(text -> number(option, text, "a number", Double::valueOf));
    }

    static <T> T number(String option, String text, String expected, Function<String, T> parser) {
        try {
            return parser.apply(text.strip());
        } catch (NumberFormatException e) {
            throw new InvalidInputException("--" + option + " takes " + expected + ", not '" + text + "'", e);
        }
    }

    /** The refusal of a command that lacks an option. */
    public final InvalidInputException missing(String option) {
        return new InvalidInputException("--" + option + " is needed");
    }
}
