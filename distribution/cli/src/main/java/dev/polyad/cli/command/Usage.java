package dev.polyad.cli.command;

import dev.polyad.InvalidInputException;
import dev.polyad.Registry;
import dev.polyad.cli.console.Terminal;
import dev.polyad.cli.console.TextView;
import dev.polyad.spi.Format;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Plugin;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.ParseResult;

/** What a subcommand takes: one declaration for parsing, help and completion. */
final class Usage {
    private final Subcommand command;
    private final Registry registry;
    private final CommandSpec spec = CommandSpec.create().interpolateVariables(false);
    private final List<Consumer<TextView>> optionHelp = new ArrayList<>();
    private final List<Class<? extends Plugin>> listed = new ArrayList<>();
    private final Set<String> formatOptions = new LinkedHashSet<>();
    private List<String> operands = List.of();
    private List<String> examples = List.of();
    private BiFunction<List<String>, String, Optional<String>> hint = (words, option) -> Optional.empty();

    Usage(Subcommand command, Registry registry) {
        this.command = command;
        this.registry = registry;
        spec.addOption(OptionSpec.builder("-h", "--help").build());
        spec.addPositional(PositionalParamSpec.builder()
                .index("0..*")
                .arity("0..*")
                .type(String[].class)
                .build());
        flag("json", "Print the result as one JSON object.");
        command.declare(this);
    }

    Registry registry() {
        return registry;
    }

    /** A name in square brackets may be left out. */
    Usage operands(String... names) {
        operands = List.of(names);
        return this;
    }

    Usage examples(String... lines) {
        examples = List.of(lines);
        return this;
    }

    /** Ends the help with the installed plugins of these kinds. */
    Usage listing(List<Class<? extends Plugin>> kinds) {
        listed.addAll(kinds);
        return this;
    }

    /** Sets what to suggest, given all the words, for an unknown option. It goes before a correction of spelling. */
    Usage hinting(BiFunction<List<String>, String, Optional<String>> suggestion) {
        hint = suggestion;
        return this;
    }

    Usage section(String title) {
        optionHelp.add(view -> view.heading(title));
        return this;
    }

    Usage flag(String name, String meaning) {
        return add(OptionSpec.builder("--" + name).type(boolean.class), "--" + name, meaning);
    }

    Usage option(String name, String label, String meaning) {
        return add(OptionSpec.builder("--" + name).type(String.class), "--" + name + " " + label, meaning);
    }

    /** An option whose value the shell can complete. */
    Usage option(String name, String label, List<String> candidates, String meaning) {
        return add(
                OptionSpec.builder("--" + name).type(String.class).completionCandidates(candidates),
                "--" + name + " " + label,
                meaning);
    }

    Usage repeatable(String name, String label, String meaning) {
        return add(
                OptionSpec.builder("--" + name).type(String[].class).arity("1"),
                "--" + name + " " + label,
                meaning + " May be repeated.");
    }

    /** A plugin's parameter as an option. */
    Usage parameter(Parameter parameter, String meaning) {
        return switch (parameter.type()) {
            case FLAG -> flag(parameter.name(), meaning);
            case CHOICE -> option(parameter.name(), "WORD", parameter.choices(), meaning);
            case REAL -> option(parameter.name(), "X", meaning);
            case REALS -> option(parameter.name(), "X,...", meaning);
            case INTEGER -> option(parameter.name(), "N", meaning);
            default -> option(parameter.name(), parameter.type().name(), meaning);
        };
    }

    /** Adds the formats' parameters. Call it last: where a name is taken, only {@code --format} can set it. */
    Usage formatParameters(Format.Ability... anyOf) {
        Map<String, Parameter> parameters = new LinkedHashMap<>();
        Map<String, List<String>> users = new LinkedHashMap<>();
        for (Format format : registry.all(Format.class)) {
            if (!Collections.disjoint(format.abilities(), List.of(anyOf))) {
                for (Parameter parameter : format.parameters()) {
                    parameters.putIfAbsent(parameter.name(), parameter);
                    users.computeIfAbsent(parameter.name(), name -> new ArrayList<>())
                            .add(format.id());
                }
            }
        }
        section("Options of file formats");
        parameters.forEach((name, parameter) -> {
            if (spec.findOption("--" + name) == null) {
                formatOptions.add(name);
                parameter(parameter, users.get(name) + " " + Catalogue.explain(parameter));
            }
        });
        return this;
    }

    Set<String> formatOptions() {
        return formatOptions;
    }

    private Usage add(OptionSpec.Builder option, String term, String meaning) {
        spec.addOption(option.paramLabel(term.substring(term.indexOf(' ') + 1)).build());
        optionHelp.add(view -> view.define(term, meaning));
        return this;
    }

    CommandSpec spec() {
        return spec;
    }

    ParseResult parse(List<String> words) {
        try {
            return new CommandLine(spec).setExpandAtFiles(false).parseArgs(words.toArray(String[]::new));
        } catch (CommandLine.UnmatchedArgumentException e) {
            String word = e.getUnmatched().get(0).split("=", -1)[0];
            throw misuse("unknown option '" + word + "'"
                    + hint.apply(words, word)
                            .orElseGet(() ->
                                    Spelling.suggest(word, spec.optionsMap().keySet())));
        } catch (CommandLine.ParameterException e) {
            throw misuse(String.valueOf(e.getMessage()));
        }
    }

    void checkOperands(List<String> given) {
        if (given.size() > operands.size()) {
            throw misuse("'" + given.get(operands.size()) + "' is one argument too many");
        }
        if (given.size() < operands.size() && !operands.get(given.size()).startsWith("[")) {
            throw misuse(operands.get(given.size()) + " is missing from '" + synopsis() + "'");
        }
    }

    private InvalidInputException misuse(String fault) {
        return new InvalidInputException(fault + "; see 'polyad " + command.name() + " --help'");
    }

    private String synopsis() {
        return ("polyad " + command.name() + " " + String.join(" ", operands)).strip();
    }

    /** Prints the help; the plugins listed are those that serve the family, if one is named. */
    void printHelp(Terminal terminal, String family) {
        TextView view = new TextView(terminal);
        terminal.print("Usage: " + synopsis() + " [options]");
        terminal.print(command.summary());
        if (!examples.isEmpty()) {
            view.heading("Examples");
            examples.forEach(example -> terminal.print("  " + example));
        }
        view.heading("Options");
        view.define("--plugins DIR", "Also load the plugins in this folder. May be repeated.");
        optionHelp.forEach(entry -> entry.accept(view));
        listed.forEach(kind -> Catalogue.print(view, registry, kind, family));
    }
}
