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
 */
public interface Format extends Plugin {
    /** What a format can do, each with its method. */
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

    /** How sure a format is of a file; the surest one reads it. */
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

    /** Its extensions, in lower case and without the dot. */
    List<String> extensions();

    /** What it can do; by default, read data. */
    default Set<Ability> abilities() {
        return Set.of(Ability.READ_DATA);
    }

    /**
     * Judges a file; by default from its extension.
     *
     * @param head its first 4 KB, or nothing for a folder
     */
    default Match recognise(Path path, byte[] head) {
        String name = String.valueOf(path.getFileName()).toLowerCase(Locale.ROOT);
        return head.length > 0 && extensions().stream().anyMatch(e -> name.endsWith("." + e)) ? Match.NAME : Match.NONE;
    }

    /** For a file that can hold several arrays, a description of each by its name. */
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
     * @param folder a folder that this format recognises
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

    /** Reads data. */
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

    /** Writes data. */
    default void write(Dataset data, Path path, Parameters parameters) throws IOException {
        throw new InvalidInputException("the format " + id() + " cannot hold data");
    }

    /** Reads a model. */
    default ModelFile readModel(Path path) throws IOException {
        throw new InvalidInputException("this is no model file: the format " + id() + " holds none");
    }

    /** Writes a model. */
    default void writeModel(ModelFile model, Path path) throws IOException {
        throw new InvalidInputException("the format " + id() + " cannot hold a model");
    }

    /** Writes a report or a spreadsheet. */
    default void writeFindings(String title, Findings findings, Path path) throws IOException {
        throw new InvalidInputException("the format " + id() + " cannot hold tables");
    }
}
