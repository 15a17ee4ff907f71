package dev.polyad.tables;

import dev.polyad.data.Axis;
import dev.polyad.tables.text.Dates;
import dev.polyad.tables.text.Numerals;
import dev.polyad.tables.text.Row;
import java.io.IOException;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A mode's labels in one spelling, and whether they have an order of their own. */
public record Labels(List<String> texts, @Nullable Comparator<String> order) {
    private static final Pattern FORMULA = Pattern.compile("'*[-+=@\t\r\uff1d\uff0b\uff0d\uff20].*", Pattern.DOTALL);

    /** Numbers that are really names: with leading zeros, or too long for a double. */
    private static final Pattern CODE = Pattern.compile("0\\d+|\\d{16,}|\\p{Alpha}+|\\d+[eE]\\d+");

    private static final Pattern DECIMAL = Pattern.compile("-?\\d+(\\.\\d+)?([eE]-?\\d+)?");

    static Labels of(String heading, List<String> cells, Reading reading) throws IOException {
        if (cells.stream()
                .allMatch(cell -> Double.isFinite(Numerals.guess(cell))
                        && !CODE.matcher(cell).matches())) {
            double[] numbers =
                    cells.stream().mapToDouble(reading.cells()::coordinate).toArray();
            Optional<Stamps.Kind> kind = Stamps.kindOf(heading, numbers)
                    .filter(any -> !reading.option("date-order").equals("text"));
            if (kind.isPresent()) {
                reading.remarks()
                        .note("The numbers under " + Row.quote(heading) + " were read as " + kind.get().words + ".");
                return of(
                        "", Arrays.stream(numbers).mapToObj(kind.get()::toDate).toList(), reading);
            }
            return new Labels(Axis.of("", numbers).labels(), Comparator.comparingDouble(Double::parseDouble));
        }
        Optional<List<String>> dates = Dates.normalise(cells, reading.sheet(), reading.parameters());
        if (dates.isEmpty()) {
            return new Labels(cells.stream().map(cell -> clean(cell, reading)).toList(), null);
        }
        cells.stream()
                .filter(cell -> !Dates.isDate(cell))
                .findFirst()
                .ifPresent(odd -> reading.remarks().warn("The label " + Row.quote(odd) + " stands among dates."));
        return new Labels(dates.get(), Comparator.naturalOrder());
    }

    /** Undoes {@link #escape}, which only text files need, and composes accents so that equal names are equal. */
    private static String clean(String cell, Reading reading) {
        boolean escaped = reading.isPlainText()
                && cell.startsWith("'")
                && FORMULA.matcher(cell).matches();
        String text = escaped ? cell.substring(1) : cell;
        return Normalizer.normalize(text, Normalizer.Form.NFC).replace('\u00a0', ' ');
    }

    /** Keeps a spreadsheet from taking text in a CSV file for a formula. */
    public static String escape(String text) {
        String start = text.stripLeading();
        return FORMULA.matcher(start).matches() && !DECIMAL.matcher(text).matches() ? "'" + start : text;
    }

    /** An axis; a plain one where the name and labels are only what a writer puts in for none. */
    static Axis axis(String heading, List<String> labels, int mode, Reading reading) {
        String name = heading.equals("mode " + mode) ? "" : clean(heading, reading);
        boolean indices = name.isEmpty()
                && IntStream.range(0, labels.size()).allMatch(i -> labels.get(i).equals(Integer.toString(i)));
        return indices ? Axis.plain() : Axis.of(name, labels);
    }
}
