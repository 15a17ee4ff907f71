package dev.polyad.options;

import dev.polyad.InvalidInputException;
import dev.polyad.Polyad;
import dev.polyad.spi.Domain;
import dev.polyad.spi.Format;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Plugin;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a command takes: one declaration for parsing, help and completion. Options are named without their dashes. */
public final class Usage {
    /** The flag that asks for help with every option. */
    public static final String HELP_ALL = "--help-all";

    private final String command;
    private final Polyad polyad;
    private final Map<String, Option> options = new LinkedHashMap<>();
    private final List<Class<? extends Plugin>> listed = new ArrayList<>();
    private final Map<String, Parameter> formatOptions = new LinkedHashMap<>();
    private final Set<String> rare = new HashSet<>();
    private final Map<String, String> families = new HashMap<>();
    private String section = "Options";
    private List<String> operands = List.of();
    private List<String> examples = List.of();
    private BiFunction<List<String>, String, Optional<String>> hint = (words, option) -> Optional.empty();

    /** For a command as it is typed, such as {@code polyad fit}. It takes {@code --help} without declaring it. */
    public Usage(String command, Polyad polyad) {
        this.command = command;
        this.polyad = polyad;
    }

    /** The framework whose plugins the options come from. */
    public Polyad polyad() {
        return polyad;
    }

    /** The ids of the installed plugins of one kind. */
    public List<String> ids(Class<? extends Plugin> kind) {
        return polyad.registry().all(kind).stream().map(Plugin::id).distinct().toList();
    }

    /** A name in square brackets may be left out. */
    public Usage operands(String... names) {
        operands = List.of(names);
        return this;
    }

    /** Whole command lines for the help. */
    public Usage examples(String... lines) {
        examples = List.of(lines);
        return this;
    }

    /** See {@link #examples(String...)}. */
    public List<String> examples() {
        return examples;
    }

    /** Ends the help with the installed plugins of these kinds. */
    public Usage listing(List<Class<? extends Plugin>> kinds) {
        listed.addAll(kinds);
        return this;
    }

    /** See {@link #listing}. */
    public List<Class<? extends Plugin>> listed() {
        return listed;
    }

    /** Sets what to suggest, given all the words, for an unknown option. It goes before a correction of spelling. */
    Usage hinting(BiFunction<List<String>, String, Optional<String>> suggestion) {
        hint = suggestion;
        return this;
    }

    /** Sets the heading of the options that follow. */
    public Usage section(String title) {
        section = title;
        return this;
    }

    /** Leaves some options out of the short help. */
    public Usage rare(String... names) {
        rare.addAll(List.of(names));
        return this;
    }

    /** Leaves an option out of the short help, unless that is for one family. */
    void onlyFor(String family, String option) {
        families.put(option, family);
    }

    /** The options of the short help, for a family or for none. */
    public List<Option> commonOptions(String family) {
        return options.values().stream()
                .filter(option -> !rare.contains(option.name())
                        && families.getOrDefault(option.name(), family).equals(family))
                .toList();
    }

    /** An option that takes no value, or {@code =true} or {@code =false}. */
    public Usage flag(String name, String meaning) {
        return option(name, "", meaning);
    }

    /** An option with a value. */
    public Usage option(String name, String label, String meaning) {
        return option(name, label, List.of(), meaning);
    }

    /** An option whose value the shell can complete. Of two with one name, the first counts. */
    public Usage option(String name, String label, List<String> candidates, String meaning) {
        options.putIfAbsent(name, new Option(name, label, false, candidates, meaning, section));
        return this;
    }

    Usage repeatable(String name, String label, String meaning) {
        options.putIfAbsent(name, new Option(name, label, true, List.of(), meaning + " May be repeated.", section));
        return this;
    }

    /** A plugin's parameter as an option, with some words before its meaning. */
    public Usage parameter(Parameter parameter, String prefix) {
        String label = switch (parameter.type()) {
            case FLAG -> "";
            case CHOICE -> "WORD";
            case REAL -> "X";
            case REALS -> "X,...";
            case INTEGER -> "N";
            default -> parameter.type().name();
        };
        return parameter.optionSeparator().orElse("").isEmpty()
                ? option(parameter.name(), label, parameter.choices(), prefix + explain(parameter))
                : repeatable(parameter.name(), label, prefix + explain(parameter));
    }

    /** A parameter's meaning, with its range and default. */
    public static String explain(Parameter parameter) {
        List<String> details = new ArrayList<>();
        if (!Set.of(Parameter.Type.FLAG, Parameter.Type.TEXT, Parameter.Type.PATH)
                .contains(parameter.type())) {
            details.add(parameter.allowed());
        }
        parameter
                .defaultValue()
                .filter(value -> !value.isEmpty() && !value.equals("false"))
                .ifPresent(value -> details.add("default " + value));
        String meaning = parameter.meaning().replaceFirst("\\.$", "");
        // Plugins describe parameters in phrases or in sentences; the help shows all as sentences.
        return (meaning.isEmpty() ? "" : Character.toUpperCase(meaning.charAt(0)) + meaning.substring(1))
                + (details.isEmpty() ? "" : " (" + String.join("; ", details) + ")") + ".";
    }

    /** Adds the parameters of the formats, and for reading those of the domains. Call it last: where a name is taken, only {@code --format} can set it. */
    public Usage formatParameters(Format.Ability... anyOf) {
        Map<String, Parameter> parameters = new LinkedHashMap<>();
        Map<String, List<String>> users = new LinkedHashMap<>();
        for (Format format : polyad.registry().all(Format.class)) {
            if (!Collections.disjoint(format.abilities(), List.of(anyOf))) {
                for (Parameter parameter : format.parameters()) {
                    parameters.putIfAbsent(parameter.name(), parameter);
                    users.computeIfAbsent(parameter.name(), name -> new ArrayList<>())
                            .add(format.id());
                }
            }
        }
        if (List.of(anyOf).contains(Format.Ability.READ_DATA)) {
            for (Domain domain : polyad.registry().all(Domain.class)) {
                section("Options for " + domain.id());
                domain.parameters().stream()
                        .filter(parameter -> !options.containsKey(parameter.name()))
                        .forEach(parameter -> {
                            formatOptions.put(parameter.name(), parameter);
                            parameter(parameter, "").rare(parameter.name());
                        });
            }
        }
        section("Options of file formats");
        parameters.forEach((name, parameter) -> {
            if (!options.containsKey(name)) {
                formatOptions.put(name, parameter);
                parameter(parameter, users.get(name) + " ").rare(name);
            }
        });
        rare.remove("var");
        return this;
    }

    Collection<Parameter> formatOptions() {
        return formatOptions.values();
    }

    /** The options, in the order declared. */
    public Collection<Option> options() {
        return options.values();
    }

    /** The command with its operands. */
    public String synopsis() {
        return (command + " " + String.join(" ", operands)).strip();
    }

    /** The help of a host that has no layout of its own. */
    public String plainHelp() {
        return options.values().stream()
                .map(option -> String.format(Locale.ROOT, "  %-32s %s", option.term(), option.meaning()))
                .collect(Collectors.joining("\n", synopsis() + " [options]\n", ""));
    }

    /** Reads {@code --name value}, {@code --name=value} and flags, in any order among the operands; {@code --} ends the options. */
    public Arguments parse(List<String> words) {
        Map<String, List<String>> values = new LinkedHashMap<>();
        List<String> given = new ArrayList<>();
        boolean help = false;
        for (Deque<String> rest = new ArrayDeque<>(words); !rest.isEmpty(); ) {
            String word = rest.remove();
            if (word.equals("--")) {
                given.addAll(rest);
                rest.clear();
            } else if (isHelp(word)) {
                help = true;
            } else if (!word.matches("(?s)-(-|[^\\d.]).*")) {
                given.add(word);
            } else {
                Option option = named(word).orElseThrow(() -> unknown(words, word.split("=", -1)[0]));
                if (values.containsKey(option.name()) && !option.repeatable()) {
                    throw misuse("--" + option.name() + " should be specified only once");
                }
                values.computeIfAbsent(option.name(), name -> new ArrayList<>()).add(value(option, word, rest));
            }
        }
        if (!help) {
            checkOperands(given);
        }
        return new Arguments(this, words, given, values, help);
    }

    private static boolean isHelp(String word) {
        return word.equals("--help") || word.equals("-h") || word.equals(HELP_ALL);
    }

    private Optional<Option> named(String word) {
        return word.startsWith("--")
                ? Optional.ofNullable(options.get(word.substring(2).split("=", -1)[0]))
                : Optional.empty();
    }

    private String value(Option option, String word, Deque<String> rest) {
        String attached = word.contains("=") ? word.substring(word.indexOf('=') + 1) : null;
        if (option.isFlag()) {
            String state = attached == null ? "true" : attached.isEmpty() ? "false" : attached.toLowerCase(Locale.ROOT);
            if (!state.matches("true|false")) {
                throw misuse("--" + option.name() + " takes true or false, not '" + attached + "'");
            }
            return state;
        }
        if (attached == null
                && (rest.isEmpty()
                        || rest.element().equals("--")
                        || isHelp(rest.element())
                        || named(rest.element()).isPresent())) {
            throw misuse("--" + option.name() + " needs a value, as in '" + option.term() + "'");
        }
        return attached == null ? rest.remove() : attached;
    }

    private InvalidInputException unknown(List<String> words, String word) {
        MissingModules.ofThisDistribution().refuseIfKnown("option", word);
        return misuse("unknown option '" + word + "'"
                + hint.apply(words, word)
                        .orElseGet(() -> Spelling.suggest(
                                word,
                                Stream.concat(Stream.of("help", "help-all"), options.keySet().stream())
                                        .map(name -> "--" + name)
                                        .toList())));
    }

    private void checkOperands(List<String> given) {
        if (given.size() > operands.size()) {
            throw misuse(
                    "'" + given.get(operands.size())
                            + "' is one argument too many (an option takes one value: join a list with commas, or repeat the option)");
        }
        if (given.size() < operands.size() && !operands.get(given.size()).startsWith("[")) {
            throw misuse(operands.get(given.size()) + " is missing from '" + synopsis() + "'");
        }
    }

    private InvalidInputException misuse(String fault) {
        return new InvalidInputException(fault + "; see '" + command + " --help'");
    }
}
