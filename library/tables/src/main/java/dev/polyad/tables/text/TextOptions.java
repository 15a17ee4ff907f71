package dev.polyad.tables.text;

import dev.polyad.InvalidInputException;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Parameters;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The parameters that text formats share. */
public final class TextOptions {
    /** The choice that leaves a matter to the reader. */
    public static final String AUTO = "auto";

    /** The name of {@link #absent}. */
    public static final String ABSENT = "absent";

    private TextOptions() {}

    /** The character encoding. */
    public static Parameter encoding() {
        return Parameter.of("encoding", Parameter.Type.TEXT, "the encoding of a text file, such as windows-1251");
    }

    /** What separates cells. */
    public static Parameter separator() {
        return Parameter.choice(
                "separator", List.of(AUTO, "comma", "semicolon", "tab", "bar", "space"), "what separates the cells");
    }

    /** The decimal mark. */
    public static Parameter decimal() {
        return Parameter.choice("decimal", List.of(AUTO, "point", "comma"), "the decimal mark");
    }

    /** The sheet of a workbook. */
    public static Parameter sheet() {
        return Parameter.of("sheet", Parameter.Type.TEXT, "which sheet of a workbook");
    }

    /** Codes for missing values. */
    public static Parameter missing() {
        return Parameter.of("missing", Parameter.Type.TEXT, "further codes for a missing value, such as -999,ND");
    }

    /** What the cells are that a list leaves out. A format that is given it returns the listed cells as a sparse tensor. */
    public static Parameter absent() {
        return Parameter.choice(
                ABSENT,
                List.of(AUTO, "missing", "zero"),
                "what the cells are that a coordinate file or a long table does not list; either way only the listed ones are held in memory");
    }

    /** The parameters of a format that reads text files and workbooks alike. */
    public static List<Parameter> ofAnySheet() {
        return List.of(sheet(), missing(), decimal(), separator(), encoding());
    }

    /** A parameter's value; {@link #AUTO} if the user gave none or the format does not have it. */
    public static String valueOf(Parameters parameters, String name) {
        return parameters.isGiven(name) ? parameters.text(name) : AUTO;
    }

    /** The separator that the user chose, if any. */
    public static Optional<Character> separatorOf(Parameters parameters) {
        return Optional.ofNullable(Map.of("comma", ',', "semicolon", ';', "tab", '\t', "bar", '|', "space", ' ')
                .get(valueOf(parameters, "separator")));
    }

    /** The encoding that the user chose, if any. */
    public static Optional<Charset> encodingOf(Parameters parameters) {
        String name = valueOf(parameters, "encoding");
        try {
            return name.equals(AUTO) ? Optional.empty() : Optional.of(Charset.forName(name));
        } catch (IllegalArgumentException e) {
            throw new InvalidInputException("the encoding '" + name + "' is not known; try UTF-8 or windows-1252", e);
        }
    }

    /** Refuses, when writing, the options that only reading can honour. */
    public static void refuseOnWriting(Parameters parameters, String... names) {
        for (String name : names) {
            if (parameters.isGiven(name)) {
                throw new InvalidInputException("--" + name + " applies to reading only");
            }
        }
    }
}
