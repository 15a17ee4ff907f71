package dev.polyad.fluorescence.internal.input;

import dev.polyad.InvalidInputException;
import dev.polyad.spi.Domain;
import dev.polyad.spi.Format;
import dev.polyad.spi.Parameter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A file of options, one a line as {@code name = value} or as on the command line. A line that starts with # is a comment. */
final class SettingsFile {

    private static final Pattern LINE = Pattern.compile("(?:--)?([A-Za-z][\\w-]*)(?:\\h*[=:]\\h*|\\h+|$)(.*)");

    private SettingsFile() {}

    /** The options, with each path that exists beside the file made to lead there. */
    static Map<String, String> read(Path file, Domain domain, List<Format> formats) throws IOException {
        Map<String, String> options = new LinkedHashMap<>();
        List<String> lines = TypedText.lines(file);
        for (int i = 0; i < lines.size(); i++) {
            String line = lines.get(i).replaceFirst("(^|\\h)#.*", "").strip();
            if (line.isEmpty()) {
                continue;
            }
            String place = file + ", line " + (i + 1) + ": ";
            Matcher parts = LINE.matcher(line);
            String name = parts.matches() ? parts.group(1).toLowerCase(Locale.ROOT) : line;
            Parameter parameter = Stream.concat(Stream.of(domain), formats.stream())
                    .flatMap(plugin -> plugin.parameters().stream())
                    .filter(known -> known.name().equals(name) && !name.equals("corrections"))
                    .findFirst()
                    .orElseThrow(() ->
                            new InvalidInputException(place + "'" + name + "' is no option of reading or correcting"));
            String value = value(parameter, parts.group(2).replaceFirst("^([\"'\u201c])(.*)[\"'\u201d]$", "$2"), file);
            if (value.isEmpty() || !parameter.accepts(value)) {
                throw new InvalidInputException(
                        place + name + " must be " + parameter.allowed() + ", not '" + value + "'");
            } else if (options.containsKey(name) && parameter.optionSeparator().isEmpty()) {
                throw new InvalidInputException(place + name + " is set twice");
            }
            options.merge(
                    name,
                    value,
                    (first, second) -> first + parameter.optionSeparator().orElse("") + second);
        }
        if (options.isEmpty()) {
            throw new InvalidInputException(file + " holds no option");
        }
        return options;
    }

    private static String value(Parameter parameter, String text, Path file) {
        return switch (parameter.type()) {
            case FLAG ->
                text.matches("(?i)|yes")
                        ? "true"
                        : text.equalsIgnoreCase("no") ? "false" : text.toLowerCase(Locale.ROOT);
            case CHOICE -> text.toLowerCase(Locale.ROOT);
            case PATH ->
                parameter.accepts(text) && Files.exists(file.resolveSibling(text))
                        ? file.resolveSibling(text).toString()
                        : text;
            default -> text;
        };
    }
}
