package dev.polyad.spi;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.data.ModelFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Recognises, reads and writes one kind of file. A fault in a file is an {@link InvalidInputException} that gives the
 * place and the cause; Polyad puts the path in front, and makes writes atomic.
 *
 * <p>A method that writes gets a path in a temporary folder, with the final file's name. It must write that one file
 * and no other; Polyad then moves it into place. One instance may be reading and writing several files at once.
 *
 * @since 1.0
 */
public interface Format extends Plugin {
    /**
     * What a format can do, each with its method.
     *
     * @since 1.0
     */
    enum Ability {
        /** {@link Format#read}. */
        READ_DATA,
        /** {@link Format#write}. */
        WRITE_DATA,
        /** {@link Format#readModel}. */
        READ_MODEL,
        /** {@link Format#writeModel}. */
        WRITE_MODEL,
        /** {@link Format#writeFindings}. */
        WRITE_FINDINGS
    }

    /**
     * How sure a format is of a file; the surest one reads it.
     *
     * @since 1.0
     */
    enum Match {
        /** Not this format. */
        NONE,
        /** Only the name suggests it. */
        NAME,
        /** The content looks like it. */
        CONTENT,
        /** The content has its signature. */
        SIGNATURE
    }

    /**
     * {@return its extensions, in lower case and without the dot} They choose the format for writing: the first by id
     * that has the extension and the ability.
     */
    List<String> extensions();

    /**
     * {@return what it can do; by default, read data} Only formats with {@link Ability#READ_DATA} are asked to
     * {@link #recognise} an input; for a model file, those with {@link Ability#READ_MODEL} are too.
     */
    default Set<Ability> abilities() {
        return Set.of(Ability.READ_DATA);
    }

    /**
     * {@return whether it writes a {@link dev.polyad.tensor.ComplexTensor} and a {@linkplain ModelFile#isComplex()
     * complex model}, as far as it writes data and models at all; by default false} Otherwise Polyad refuses them for it.
     *
     * @since 1.1
     */
    default boolean holdsComplexNumbers() {
        return false;
    }

    /**
     * Judges a file; by default from its extension. Unless a format is named, every one that reads data is asked about
     * every input, so this must be quick and must not throw for a foreign file. Of equally sure formats the first by id
     * wins.
     *
     * @param path an existing folder, or a file that is not empty
     * @param head its first 4096 bytes or fewer, or none for a folder; shared with other formats, so not to be modified
     * @return how sure it is; by default {@link Match#NAME} for a file with one of its extensions in any case, and else
     *     {@link Match#NONE}
     */
    default Match recognise(Path path, byte[] head) {
        String name = String.valueOf(path.getFileName()).toLowerCase(Locale.ROOT);
        return head.length > 0 && extensions().stream().anyMatch(e -> name.endsWith("." + e)) ? Match.NAME : Match.NONE;
    }

    /**
     * Lists the arrays of a file that can hold several.
     *
     * @param path an input that this format is to read
     * @return a description of each array by its name, which is a value for the {@link #selector}; by default none
     * @throws IOException if it cannot be read
     */
    default Map<String, String> contents(Path path) throws IOException {
        return Map.of();
    }

    /**
     * {@return the parameter that chooses among the {@link #contents}; by default {@code var}, if that is declared}
     * A host sets it to read a mask or uncertainties from a file of several arrays.
     *
     * @see dev.polyad.AmbiguousFileException
     * @since 1.1
     */
    default Optional<String> selector() {
        return Optional.of("var").filter(this::declares);
    }

    /**
     * Lists the files that reading a folder would take for data, so that no output replaces one.
     *
     * @param folder any readable folder that is an input, whether or not this format recognises it
     * @return the files; by default none
     * @throws IOException if the folder cannot be listed
     * @since 1.1
     */
    default List<Path> dataFilesIn(Path folder) throws IOException {
        return List.of();
    }

    /**
     * Tells whether a file is still as {@link #writeFindings} wrote it, and so may be replaced though it lies among data.
     *
     * @param path a readable file with one of this format's extensions
     * @return false by default
     * @throws IOException if it cannot be read
     * @since 1.1
     */
    default boolean isOwnExport(Path path) throws IOException {
        return false;
    }

    /**
     * Reads data, for {@link Ability#READ_DATA}. Polyad records their source.
     *
     * @param path a folder, or a file that is not empty; if the user named this format, it was not asked to recognise
     *     it
     * @param parameters this format's
     * @return the values with NaN for missing cells, any labels, and any remarks as the dataset's findings
     * @throws InvalidInputException for a fault in the file, and by default
     * @throws dev.polyad.AmbiguousFileException if the file holds several arrays and the parameters choose none
     * @throws IOException if it cannot be read
     */
    default Dataset read(Path path, Parameters parameters) throws IOException {
        throw new InvalidInputException("the format " + id() + " cannot be read as data");
    }

    /**
     * Reads a table as text, for one that lists names and not measurements.
     *
     * @param path the file
     * @param parameters this format's
     * @return the rows that are not empty, with their cells trimmed; rows may differ in length
     * @throws InvalidInputException by default, since most formats hold no such table
     * @throws IOException if it cannot be read
     * @since 1.1
     */
    default List<List<String>> readCells(Path path, Parameters parameters) throws IOException {
        throw new InvalidInputException("the format " + id() + " holds no table of text");
    }

    /**
     * Writes data, for {@link Ability#WRITE_DATA}.
     *
     * @param data not to be modified; NaN is missing
     * @param path the file to create
     * @param parameters this format's
     * @throws InvalidInputException for data that it cannot hold, and by default
     * @throws IOException if it cannot be written
     */
    default void write(Dataset data, Path path, Parameters parameters) throws IOException {
        throw new InvalidInputException("the format " + id() + " cannot hold data");
    }

    /**
     * Reads a model, for {@link Ability#READ_MODEL}. Its family checks the arrays later.
     *
     * @param path an input that this format has recognised, which may hold data and no model
     * @return the contents; bare arrays have no family
     * @throws InvalidInputException for a fault in the file or one that holds no model, and by default
     * @throws IOException if it cannot be read
     */
    default ModelFile readModel(Path path) throws IOException {
        throw new InvalidInputException("this is no model file: the format " + id() + " holds none");
    }

    /**
     * Writes a model, for {@link Ability#WRITE_MODEL}.
     *
     * @param model of any family; its arrays must not be modified
     * @param path the file to create
     * @throws InvalidInputException for a model that it cannot hold, and by default
     * @throws IOException if it cannot be written
     */
    default void writeModel(ModelFile model, Path path) throws IOException {
        throw new InvalidInputException("the format " + id() + " cannot hold a model");
    }

    /**
     * Writes a report or a spreadsheet, for {@link Ability#WRITE_FINDINGS}.
     *
     * @param title the heading of the whole, as plain text
     * @param findings what to show; metrics and cells may be NaN
     * @param path the file to create
     * @throws InvalidInputException for findings that it cannot hold, and by default
     * @throws IOException if it cannot be written
     */
    default void writeFindings(String title, Findings findings, Path path) throws IOException {
        throw new InvalidInputException("the format " + id() + " cannot hold tables");
    }
}
