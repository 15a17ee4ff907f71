package dev.polyad;

import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.data.ModelFile;
import dev.polyad.data.Table;
import dev.polyad.engine.Blame;
import dev.polyad.model.Model;
import dev.polyad.spi.Domain;
import dev.polyad.spi.Parameters;
import dev.polyad.storage.InputFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** Lets each installed domain take part in reading, judging and describing. */
record Domains(Registry registry) {
    private record Input(Path path, Choice format, Optional<ModelFile> model, Polyad reader) implements Domain.Input {}

    /** Each domain reads through those after it, and the last through the formats. */
    Dataset read(Path path, Choice choice, Optional<ModelFile> model) {
        List<Domain> domains = registry.all(Domain.class);
        if (domains.isEmpty()) {
            return new FileAccess(registry).read(path, choice);
        }
        Domain domain = domains.get(0);
        Registry rest = registry.without(domain);
        Map<String, String> own = new LinkedHashMap<>();
        Choice format = Choice.parse(choice.id());
        for (Map.Entry<String, String> option : choice.values().entrySet()) {
            if (domain.declares(option.getKey())) {
                own.put(option.getKey(), option.getValue());
            } else {
                format = format.with(option.getKey(), option.getValue());
            }
        }
        Input input = new Input(path, format, model, Polyad.using(rest).readingFor(model));
        Dataset data = Blame.reading(
                registry,
                domain,
                () -> FileAccess.naming(path, () -> {
                    Parameters parameters = Parameters.of(domain, own);
                    if (!Files.exists(path)) {
                        return domain.read(input, parameters);
                    }
                    // A domain may look at its input several times, which a pipe allows only through one copy.
                    InputFile held = InputFile.open(path, registry);
                    try (held) {
                        return domain.read(input, parameters);
                    }
                }));
        return data.source().equals(Optional.of(path)) ? data : data.withSource(path);
    }

    /** Asks a domain for its findings. A failure becomes a warning, so that the model is not lost. */
    Findings ask(Function<Domain, Findings> question) {
        Findings.Builder findings = Findings.builder();
        for (Domain domain : registry.all(Domain.class)) {
            try {
                findings.addAll(Blame.work(registry, domain, () -> question.apply(domain)));
            } catch (PluginException | InvalidInputException e) {
                findings.warn("Some checks are left out: " + e.getMessage() + ".");
            }
        }
        return findings.build();
    }

    List<Table> describe(ModelFile file, Model model, List<Table> general) {
        List<Table> tables = general;
        for (Domain domain : registry.all(Domain.class)) {
            List<Table> before = List.copyOf(tables);
            tables = Blame.work(registry, domain, () -> domain.describe(file, model, before));
        }
        return tables;
    }
}
