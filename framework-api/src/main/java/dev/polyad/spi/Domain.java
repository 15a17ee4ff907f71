package dev.polyad.spi;

import dev.polyad.Choice;
import dev.polyad.InvalidInputException;
import dev.polyad.Polyad;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.data.ModelFile;
import dev.polyad.data.Table;
import dev.polyad.model.Model;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.osgi.annotation.versioning.ProviderType;

/**
 * What one field of work knows about its data, such as fluorescence spectroscopy: how they are corrected, and what
 * their models mean. Every installed domain is asked about every input and model, so each must pass over quickly what
 * is not its own. Its parameters are options of reading, like those of a format. Plugins implement this; later releases
 * add only methods with defaults.
 *
 * <p>Domains are asked in the order of their ids, and perhaps from several threads at once. Each reads through those
 * after it, so the first one's corrections are made last.
 *
 * @since 1.1
 */
public interface Domain extends Plugin {
    /**
     * Reads an input, and applies the corrections that the parameters ask for. What it records in the {@linkplain
     * Dataset#provenance() provenance} under keys that begin with its id and a space stays with the data when they are
     * saved, and goes into their models.
     *
     * @param input what to read
     * @param parameters this domain's; where the format has one of the same name, the domain alone gets its value
     * @return the data; by default as the format reads them. Changed values must come in a new dataset with no source
     * @throws InvalidInputException for a parameter that was given but does not apply to these data
     * @throws IOException if a file cannot be read
     */
    default Dataset read(Input input, Parameters parameters) throws IOException {
        return input.reader().read(input.path(), input.format());
    }

    /**
     * Judges a model that has just been fitted or scored, without a pass over the data. If it throws, the result gets a
     * warning and keeps its model.
     *
     * @param data as they were fitted
     * @param model their model
     * @return what to add to the result; by default nothing
     */
    default Findings check(Dataset data, Model model) {
        return Findings.none();
    }

    /**
     * Compares a model with its data, for a diagnosis or for new samples. If it throws, the findings get a warning.
     *
     * @param data as they were fitted
     * @param model their model
     * @return what to add to the findings; by default nothing
     */
    default Findings diagnose(Dataset data, Model model) {
        return Findings.none();
    }

    /**
     * Rewrites what reports and exports show of a saved model.
     *
     * @param file with an axis for each mode
     * @param model the model in it
     * @param tables the family's, followed by those that the file holds, as earlier domains have left them;
     *     unmodifiable
     * @return the tables to show, in order; by default the same
     */
    default List<Table> describe(ModelFile file, Model model, List<Table> tables) {
        return tables;
    }

    /**
     * One input to read. Only Polyad implements this.
     *
     * @since 1.1
     */
    @ProviderType
    interface Input {
        /** {@return the file or folder} */
        Path path();

        /** {@return the format that was named, or {@code auto}, with the options that are not the domain's} */
        Choice format();

        /** {@return the model whose new samples these are, so that they can be corrected as its own were} */
        Optional<ModelFile> model();

        /** {@return a Polyad that reads without this domain} */
        Polyad reader();
    }
}
