package dev.polyad.io.internal.eem;

import dev.polyad.InvalidInputException;
import dev.polyad.eem.Eem;
import dev.polyad.eem.Grid;
import dev.polyad.tables.Reading;
import dev.polyad.tables.text.Numerals;
import dev.polyad.tables.text.Row;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * An export that does not list its excitations, which the user then gives. It is a matrix whose rows may start with
 * their emission, or, as a Shimadzu RF-5301 writes it, one scan below another in two columns.
 */
record BareMatrix(List<Row> rows, Reading reading) {
    private static final int MOST_WAVELENGTHS = 100_000;

    Eem read(String name) {
        double[] excitation = wavelengths("excitations");
        rows.forEach(row ->
                IntStream.range(0, row.size()).forEach(column -> reading.cells().observe(row, column)));
        int width = rows.stream().mapToInt(Row::extent).max().orElse(0);
        boolean labelled = !reading.parameters().isGiven("emissions");
        boolean byExcitation = reading.parameters().text("eem-rows").equals("excitation");
        if (labelled && byExcitation) {
            throw new InvalidInputException("--eem-rows excitation with --excitations needs --emissions too");
        }
        boolean stacked = labelled && width == 2;
        long scans = rows.stream()
                .filter(row -> row.cell(0).equals(rows.get(0).cell(0)))
                .count();
        if (stacked && (scans != excitation.length || rows.size() % scans != 0)) {
            throw new InvalidInputException("the file holds " + scans + " scans in " + rows.size()
                    + " rows, but --excitations gives " + excitation.length);
        }
        double[] emission = labelled
                ? rows.stream()
                        .limit(stacked ? rows.size() / excitation.length : rows.size())
                        .mapToDouble(row -> EemParser.requireWavelength(row, 0))
                        .toArray()
                : wavelengths("emissions");
        int expectedWidth = stacked ? 2 : byExcitation ? emission.length : excitation.length + (labelled ? 1 : 0);
        if (width != expectedWidth || (!labelled && rows.size() != (byExcitation ? excitation : emission).length)) {
            throw new InvalidInputException(
                    rows.size() + " rows of " + width + " cells do not fit " + excitation.length + " excitations"
                            + (labelled ? " after a column of emissions" : " and " + emission.length + " emissions"));
        }
        int[] down = Grid.ascending(emission);
        int[] across = Grid.ascending(excitation);
        Matrix values = Matrix.zeros(down.length, across.length);
        for (int i = 0; i < down.length; i++) {
            for (int j = 0; j < across.length; j++) {
                Row row = rows.get(stacked ? across[j] * down.length + down[i] : byExcitation ? across[j] : down[i]);
                if (stacked && EemParser.requireWavelength(row, 0) != emission[down[i]]) {
                    throw row.error(
                            0,
                            "the scans do not repeat their emissions here; are there " + across.length + " of them?");
                } else if (row.size() < width && reading.isPlainText()) {
                    throw row.error(row.size(), "the row ends after " + row.size() + " of " + width + " cells");
                }
                values.set(
                        i,
                        j,
                        reading.cells()
                                .value(row, stacked ? 1 : byExcitation ? down[i] : across[j] + (labelled ? 1 : 0)));
            }
        }
        return new Eem(name, Grid.of(emission, "emission"), Grid.of(excitation, "excitation"), values);
    }

    private double[] wavelengths(String option) {
        String text = reading.parameters().isGiven(option)
                ? reading.parameters().text(option).replace(" ", "")
                : "";
        if (!text.matches("[\\d.]+((,[\\d.]+)*+|(:-?[\\d.]+){2})")) {
            throw new InvalidInputException("--" + option + " takes wavelengths, as in 250,260,270 or 250:10:400");
        }
        double[] numbers = Arrays.stream(text.split("[,:]", -1))
                .mapToDouble(Numerals::guess)
                .toArray();
        if (text.contains(":")) {
            double first = numbers[0];
            double step = numbers[1];
            double steps = (numbers[2] - first) / step;
            if (!(steps >= 0 && steps < MOST_WAVELENGTHS && Math.abs(steps - Math.rint(steps)) < 1e-6)) {
                throw new InvalidInputException(
                        "--" + option + " " + text + " does not reach its end in whole steps; write FROM:STEP:TO");
            }
            numbers = IntStream.rangeClosed(0, (int) Math.rint(steps))
                    .mapToDouble(i -> Math.rint(1e6 * (first + i * step)) / 1e6)
                    .toArray();
        }
        if (!Arrays.stream(numbers).allMatch(EemParser::isWavelength)) {
            throw new InvalidInputException("--" + option + " takes wavelengths from 100 to 5000 nm");
        }
        return numbers;
    }
}
