package dev.polyad.options;

import dev.polyad.Choice;
import dev.polyad.Registry;
import dev.polyad.spi.Backend;
import dev.polyad.spi.ModelFamily;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Plugin;
import dev.polyad.spi.Solver;
import java.util.List;
import java.util.Optional;

/** Says how to set a parameter of a fit's family, solver or backend that was typed as an option of its own. */
final class ParameterHint {
    private ParameterHint() {}

    /** A clause to append to the refusal of an unknown option, if it names such a parameter. */
    static Optional<String> of(Registry registry, List<String> words, String option) {
        String name = option.replaceFirst("^--", "");
        String family = words.stream()
                .filter(word -> registry.find(ModelFamily.class, "", word).isPresent())
                .findFirst()
                .orElse("");
        Choice solver = Choice.parse(value(words, "--solver").orElse(Choice.AUTO));
        Choice backend = Choice.parse(value(words, "--backend")
                .or(() -> registry.all(Backend.class).stream()
                        .filter(one -> RequestOptions.optionsOf(one)
                                .anyMatch(own -> value(words, "--" + own.name()).isPresent()))
                        .map(Backend::id)
                        .findFirst())
                .orElse(Choice.AUTO));
        return parameter(registry.find(ModelFamily.class, "", family), name)
                .or(() -> parameter(
                        registry.all(ModelFamily.class).stream()
                                .filter(form -> form.complexFormOf().equals(Optional.of(family)))
                                .findFirst(),
                        name))
                .or(() -> parameter(registry.find(Solver.class, family, solver.id()), name))
                .map(parameter -> "--set " + name + "=" + typed(words, parameter))
                .or(() -> parameter(registry.find(Backend.class, "", backend.id()), name)
                        .map(parameter -> "--backend " + backend.with(name, typed(words, parameter))))
                .map(form -> " (did you mean '" + form + "'?)");
    }

    private static Optional<Parameter> parameter(Optional<? extends Plugin> plugin, String name) {
        return plugin.stream()
                .flatMap(found -> found.parameters().stream())
                .filter(parameter -> parameter.name().equals(name))
                .findFirst();
    }

    private static String typed(List<String> words, Parameter parameter) {
        Optional<String> value = value(words, "--" + parameter.name());
        return parameter.type() == Parameter.Type.FLAG
                ? value.filter(parameter::accepts).orElse("true")
                : value.orElse("VALUE");
    }

    /** The words could not be parsed, so this looks for the option by itself. */
    private static Optional<String> value(List<String> words, String option) {
        int next = words.indexOf(option) + 1;
        if (next > 0 && next < words.size() && !words.get(next).startsWith("--")) {
            return Optional.of(words.get(next));
        }
        return words.stream()
                .filter(word -> word.startsWith(option + "="))
                .map(word -> word.substring(option.length() + 1))
                .findFirst();
    }
}
