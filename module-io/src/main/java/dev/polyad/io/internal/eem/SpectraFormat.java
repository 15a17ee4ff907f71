package dev.polyad.io.internal.eem;

import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.spi.Format;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Parameters;
import dev.polyad.tables.Reading;
import dev.polyad.tables.Tables;
import dev.polyad.tables.text.Numerals;
import dev.polyad.tables.text.Row;
import dev.polyad.tables.text.TextOptions;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** Values by wavelength, as a photometer exports them. It is chosen by name. */
public final class SpectraFormat implements Format {
    @Override
    public String id() {
        return "spectra";
    }

    @Override
    public String description() {
        return "Absorbances or correction factors: wavelengths down the first column, below any settings of the instrument.";
    }

    @Override
    public List<String> extensions() {
        return List.of();
    }

    @Override
    public List<Parameter> parameters() {
        return TextOptions.ofAnySheet();
    }

    @Override
    public Dataset read(Path path, Parameters parameters) throws IOException {
        return new EemFiles(path, parameters, Findings.builder()).open(path, SpectraFormat::read);
    }

    static Dataset read(Reading reading) throws IOException {
        List<Row> rows = reading.sheet().all();
        Predicate<Row> isData =
                row -> Numerals.isNumber(row.cell(0)) && reading.cells().isValue(row.cell(1));
        List<Row> head = rows.stream().takeWhile(isData.negate()).toList();
        List<Row> body = rows.stream().skip(head.size()).takeWhile(isData).toList();
        // An Aqualog lists its detectors' signals beside the absorbance.
        Optional<Row> channels = head.stream()
                .filter(row -> row.cells().contains("Abs")
                        && row.cells().stream().anyMatch(cell -> cell.matches("I1|Percent T")))
                .findFirst();
        if (body.isEmpty()
                || (channels.isEmpty()
                        && body.stream()
                                .anyMatch(row -> row.cells().stream().skip(2).anyMatch(Numerals::isNumber)))) {
            return Tables.readLabelledMatrix(reading);
        }
        rows.stream().skip(head.size() + body.size()).filter(isData).findFirst().ifPresent(row -> {
            throw row.error(0, "numbers go on after a line that is no wavelength with a value");
        });
        int column = channels.map(row -> row.cells().indexOf("Abs")).orElse(1);
        body.forEach(row -> reading.cells().observe(row, column));
        double[] wavelengths = body.stream()
                .mapToDouble(row -> reading.cells().coordinate(row.cell(0)))
                .toArray();
        double[] values = body.stream()
                .mapToDouble(row -> reading.cells().value(row, column))
                .toArray();
        String heading =
                head.isEmpty() ? "" : channels.orElse(head.get(head.size() - 1)).cell(column);
        return Dataset.of(DenseTensor.wrap(Shape.of(values.length, 1), values))
                .withAxes(List.of(Axis.of("wavelength (nm)", wavelengths), Axis.of("", List.of(heading))))
                .withFindings(reading.remarks().build());
    }
}
