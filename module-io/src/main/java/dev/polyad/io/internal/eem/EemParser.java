package dev.polyad.io.internal.eem;

import dev.polyad.InvalidInputException;
import dev.polyad.io.internal.array.AxisVectors;
import dev.polyad.io.internal.array.Limits;
import dev.polyad.io.internal.table.Reading;
import dev.polyad.io.internal.text.Numerals;
import dev.polyad.io.internal.text.Row;
import dev.polyad.io.internal.text.Rows;
import dev.polyad.tensor.Matrix;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Reads one export. Cary writes a pair of columns per excitation wavelength. Aqualog, Fluoromax, Hitachi and plain files
 * all hold a row of wavelengths above rows that each start with one, and differ only in the text around that.
 */
final class EemParser {
    private static final Pattern CARY_HEADING = Pattern.compile(".*_EX_(\\d+(?:[.,]\\d+)?)");
    private static final Pattern WAVELENGTH =
            Pattern.compile("(?i)(?:x|e[xm][a-z]*)?[ _.=:]*(\\d+(?:[.,]\\d+)?)(?: ?\\(?nm\\)?)?");
    private static final double SHORTEST = 100;
    private static final double LONGEST = 5000;

    private final Path file;
    private final Reading reading;
    private final List<Row> rows = new ArrayList<>();

    EemParser(Path file, Reading reading) throws IOException {
        this.file = file;
        this.reading = reading;
        long cells = 0;
        try (Rows all = reading.sheet().open()) {
            for (Row row = all.next(); row != null; row = all.next()) {
                rows.add(row);
                cells += row.size() + 1;
                if (cells > Limits.TEXT) {
                    cells = 0;
                    Limits.requireText(2L * Limits.TEXT, 0, "the matrix");
                }
            }
        }
    }

    /** Whether the file is only prose, such as a README. */
    boolean isProse() {
        return !rows.isEmpty()
                && rows.stream().noneMatch(row -> Numerals.isNumber(row.cell(0)) && Numerals.isNumber(row.cell(1)))
                && rows.stream().noneMatch(row -> isCary(row) || row.count(Numerals::isNumber) > 4);
    }

    Eem parse() {
        int width = rows.stream()
                .filter(row -> Numerals.isNumber(row.cell(0)))
                .mapToInt(Row::extent)
                .max()
                .orElseThrow(() -> new InvalidInputException("no row starts with a wavelength"));
        for (int at = 0; at < rows.size(); at++) {
            Row row = rows.get(at);
            if (isCary(row)) {
                return cary(at);
            }
            int wavelengths = row.count(cell -> !Double.isNaN(wavelength(cell)));
            if (wavelengths >= Math.max(2, width / 2) || Numerals.isNumber(row.cell(0))) {
                return matrix(at, width);
            }
        }
        throw new InvalidInputException("there is no row of wavelengths");
    }

    private static boolean isCary(Row row) {
        return CARY_HEADING.matcher(row.cell(0)).matches() && row.cell(1).isEmpty();
    }

    private static double wavelength(String cell) {
        Matcher matcher = WAVELENGTH.matcher(cell);
        return Numerals.guess(matcher.matches() ? matcher.group(1).replace(',', '.') : cell);
    }

    private static double requireWavelength(Row row, int column) {
        double wavelength = wavelength(row.cell(column));
        if (!(wavelength >= SHORTEST && wavelength <= LONGEST)) {
            throw row.error(
                    column,
                    Row.quote(row.cell(column)) + " stands where a wavelength should, from 100 to 5000 nm; the first"
                            + " row and the first column must hold wavelengths");
        }
        return wavelength;
    }

    private Eem cary(int at) {
        if (isTransposed()) {
            throw new InvalidInputException("--eem-rows excitation does not apply to a Cary export");
        }
        Row header = rows.get(at);
        double[] excitation = new double[(header.extent() + 1) / 2];
        for (int j = 0; j < excitation.length; j++) {
            Matcher heading = CARY_HEADING.matcher(header.cell(2 * j));
            if (!heading.matches()) {
                throw header.error(2 * j, Row.quote(header.cell(2 * j)) + " does not end in _EX_ and a wavelength");
            }
            excitation[j] = wavelength(heading.group(1));
        }
        List<Row> body = body(at, 2 * excitation.length);
        for (Row row : body) {
            for (int column = 2; column < 2 * excitation.length; column += 2) {
                if (!row.cell(column).equals(row.cell(0))
                        && Math.abs(requireWavelength(row, column) - requireWavelength(row, 0)) > 0.1) {
                    throw row.error(column, "this scan's emission wavelengths differ from those of the first");
                }
            }
        }
        return assemble(body, excitation, 2);
    }

    private Eem matrix(int at, int width) {
        Row header = rows.get(at);
        boolean numericCorner = !Double.isNaN(wavelength(header.cell(0)));
        int first = numericCorner && header.extent() < width ? 0 : 1;
        double[] across = IntStream.range(first, Math.max(2, header.extent()))
                .mapToDouble(column -> requireWavelength(header, column))
                .toArray();
        if (numericCorner && !AxisVectors.isMonotonic(across)) {
            throw header.error(first, "this row should hold wavelengths, but they neither rise nor fall");
        }
        Eem eem = assemble(body(at, across.length + 1), across, 1);
        if (isTransposed()) {
            return new Eem(
                    file,
                    /* emission= */ eem.excitation(),
                    /* excitation= */ eem.emission(),
                    eem.values().transpose());
        }
        if (!reading.parameters().isGiven("eem-rows")
                && eem.emission().first() < eem.excitation().first()
                && eem.emission().last() < eem.excitation().last()) {
            reading.remarks()
                    .warn("The rows were read as emission, but their wavelengths are shorter than the columns';"
                            + " if they are excitation, give --eem-rows excitation.");
        }
        return eem;
    }

    private boolean isTransposed() {
        return reading.parameters().text("eem-rows").equals("excitation");
    }

    /** The run of rows that start with a wavelength. Units may stand above it, and the instrument's settings below. */
    private List<Row> body(int header, int width) {
        List<Row> body = new ArrayList<>();
        boolean ended = false;
        for (Row row : rows.subList(header + 1, rows.size())) {
            boolean wide = row.count(Numerals::isNumber) > Math.max(1, width / 2);
            if (!wide && (ended || Double.isNaN(wavelength(row.cell(0))))) {
                ended = !body.isEmpty();
                continue;
            }
            if (ended) {
                throw row.error(0, "numbers go on after a line of text; a file holds one matrix");
            }
            if (row.extent() > width || (row.size() < width && reading.isPlainText())) {
                throw row.error(
                        Math.min(width, row.size()),
                        "the row has " + row.extent() + " cells, but the wavelengths above call for " + width);
            }
            body.add(row);
        }
        if (body.isEmpty()) {
            throw rows.get(header).error(0, "no intensities follow this row");
        }
        return body;
    }

    private Eem assemble(List<Row> body, double[] across, int columnStep) {
        double[] down =
                body.stream().mapToDouble(row -> requireWavelength(row, 0)).toArray();
        for (Row row : body) {
            IntStream.range(0, row.size()).forEach(column -> reading.cells().observe(row, column));
        }
        int[] rowOrder = Grid.ascending(down);
        int[] columnOrder = Grid.ascending(across);
        Matrix values = Matrix.zeros(down.length, across.length);
        for (int i = 0; i < down.length; i++) {
            for (int j = 0; j < across.length; j++) {
                values.set(i, j, reading.cells().value(body.get(rowOrder[i]), 1 + columnStep * columnOrder[j]));
            }
        }
        return new Eem(file, Grid.of(down, "row wavelength"), Grid.of(across, "column wavelength"), values);
    }
}
