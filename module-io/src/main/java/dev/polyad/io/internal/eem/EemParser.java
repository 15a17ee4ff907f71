package dev.polyad.io.internal.eem;

import dev.polyad.InvalidInputException;
import dev.polyad.eem.Eem;
import dev.polyad.eem.Grid;
import dev.polyad.eem.Orientation;
import dev.polyad.tables.Reading;
import dev.polyad.tables.text.Numerals;
import dev.polyad.tables.text.Row;
import dev.polyad.tensor.Matrix;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Reads one export. Cary writes a pair of columns per scan. The other instruments and plain files all hold a row of
 * wavelengths above rows that each start with one, and differ only in the text around that.
 */
final class EemParser {
    private static final Pattern CARY_HEADING = Pattern.compile("(.*)_EX_(\\d+(?:[.,]\\d+)?)");

    /** A corner cell that names the rows and then the columns. */
    private static final Pattern EXCITATION_FIRST = Pattern.compile("(?i)ex[^/\\\\]*[/\\\\] *em.*");

    private static final Pattern WAVELENGTH =
            Pattern.compile("(?i)(?:x|e[xm][a-z]*)?[ _.=:]*(\\d+(?:[.,]\\d+)?)(?: ?\\(?nm\\)?)?");
    private static final double SHORTEST_NANOMETRES = 100;
    private static final double LONGEST_NANOMETRES = 5000;

    private final String name;
    private final Reading reading;
    private final List<Row> rows;

    EemParser(String name, Reading reading) throws IOException {
        this.name = name;
        this.reading = reading;
        rows = reading.sheet().all();
    }

    /** Whether the file is only prose, such as a README. */
    boolean isProse() {
        return !rows.isEmpty()
                && rows.stream().noneMatch(row -> Numerals.isNumber(row.cell(0)) && Numerals.isNumber(row.cell(1)))
                && rows.stream().noneMatch(row -> isCary(row) || row.count(Numerals::isNumber) > 4);
    }

    /** One matrix, or for a Cary with several cells one for each. */
    List<Eem> parse() {
        if (reading.parameters().isGiven("excitations") || reading.parameters().isGiven("emissions")) {
            return List.of(new BareMatrix(rows, reading).read(name));
        }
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
            if (row.cell(0).equals("Labels") && line("Fixed/Offset").isPresent()) {
                return List.of(edinburgh(line("Fixed/Offset").orElseThrow()));
            }
            int wavelengths = row.count(cell -> !Double.isNaN(wavelength(cell)));
            if (wavelengths >= Math.max(2, width / 2) || Numerals.isNumber(row.cell(0))) {
                return List.of(matrix(at, width));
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

    static boolean isWavelength(double nanometres) {
        return nanometres >= SHORTEST_NANOMETRES && nanometres <= LONGEST_NANOMETRES;
    }

    static double requireWavelength(Row row, int column) {
        double wavelength = wavelength(row.cell(column));
        if (!isWavelength(wavelength)) {
            throw row.error(
                    column,
                    Row.quote(row.cell(column))
                            + " stands where a wavelength should, from 100 to 5000 nm; the first row and the first column must hold wavelengths, or else --excitations gives them");
        }
        return wavelength;
    }

    private List<Eem> cary(int at) {
        if (isTransposed()) {
            throw new InvalidInputException("--eem-rows excitation does not apply to a Cary export");
        }
        Row header = rows.get(at);
        Map<String, List<Integer>> scansByCell = new LinkedHashMap<>();
        double[] excitation = new double[(header.extent() + 1) / 2];
        for (int j = 0; j < excitation.length; j++) {
            Matcher heading = CARY_HEADING.matcher(header.cell(2 * j));
            if (!heading.matches()) {
                throw header.error(2 * j, Row.quote(header.cell(2 * j)) + " does not end in _EX_ and a wavelength");
            }
            excitation[j] = wavelength(heading.group(2));
            scansByCell
                    .computeIfAbsent(heading.group(1), cell -> new ArrayList<>())
                    .add(j);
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
        if (Arrays.stream(excitation).distinct().count() == excitation.length) {
            return List.of(assemble(body, excitation, j -> 1 + 2 * j));
        }
        return scansByCell.entrySet().stream()
                .map(cell -> assemble(
                                body,
                                cell.getValue().stream()
                                        .mapToDouble(j -> excitation[j])
                                        .toArray(),
                                j -> 1 + 2 * cell.getValue().get(j))
                        .named(cell.getKey()))
                .toList();
    }

    private Optional<Row> line(String heading) {
        return rows.stream().filter(row -> row.cell(0).equals(heading)).findFirst();
    }

    /** A line for each setting of the scans, one of which holds the wavelength that stays fixed. */
    private Eem edinburgh(Row fixed) {
        Row types = line("Type").orElseThrow(() -> fixed.error(0, "no line 'Type' says what was scanned"));
        String type = types.cell(1);
        if (!type.matches("(Emission|Excitation) Scan")
                || types.count(type::equals) != fixed.extent() - 1
                || reading.parameters().isGiven("eem-rows")) {
            throw types.error(
                    1, "the scans must all be emission scans or all excitation scans, and --eem-rows does not apply");
        }
        double[] across = IntStream.range(1, fixed.extent())
                .mapToDouble(column -> requireWavelength(fixed, column))
                .toArray();
        int header = rows.indexOf(fixed);
        while (header + 1 < rows.size()
                && !Numerals.isNumber(rows.get(header + 1).cell(0))) {
            header++;
        }
        Eem eem = assemble(body(header, across.length + 1), across, j -> 1 + j);
        return type.startsWith("Emission") ? eem : transposedAsSaid(eem);
    }

    private Eem transposedAsSaid(Eem eem) {
        reading.remarks().note("Excitation runs down the rows, as the file says.");
        return eem.transposed();
    }

    private Eem matrix(int at, int width) {
        Row header = rows.get(at);
        boolean numericCorner = !Double.isNaN(wavelength(header.cell(0)));
        int first = numericCorner && header.extent() < width ? 0 : 1;
        double[] across = IntStream.range(first, Math.max(2, header.extent()))
                .mapToDouble(column -> requireWavelength(header, column))
                .toArray();
        if (numericCorner && !Numerals.isMonotonic(across)) {
            throw header.error(
                    first,
                    "this row should hold wavelengths, but they neither rise nor fall; if the file lists none, give --excitations");
        }
        Eem eem = assemble(body(at, across.length + 1), across, j -> 1 + j);
        if (reading.parameters().isGiven("eem-rows")
                || !EXCITATION_FIRST.matcher(header.cell(0)).matches()) {
            return isTransposed() ? eem.transposed() : eem;
        }
        // An instrument's corner cell is trusted. People write "Ex/Em" for either orientation, so there the signal must
        // agree.
        if (header.cell(0).contains("Wavelength") || Orientation.isImpossible(eem)) {
            return transposedAsSaid(eem);
        }
        if (!Orientation.isImpossible(eem.transposed())) {
            reading.remarks()
                    .warn(
                            "The corner " + Row.quote(header.cell(0))
                                    + " may mean that excitation runs down the rows, and the values do not say; they were read as emission. --eem-rows settles it.");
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

    private Eem assemble(List<Row> body, double[] across, IntUnaryOperator columnOf) {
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
                values.set(i, j, reading.cells().value(body.get(rowOrder[i]), columnOf.applyAsInt(columnOrder[j])));
            }
        }
        return new Eem(name, Grid.of(down, "row wavelength"), Grid.of(across, "column wavelength"), values);
    }
}
