package dev.polyad.io.internal.tns;

import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.spi.Format;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Parameters;
import dev.polyad.tables.text.CellReader;
import dev.polyad.tables.text.Row;
import dev.polyad.tables.text.Sheet;
import dev.polyad.tables.text.TextFile;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.IncompleteTensor;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.SparseTensor;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The coordinate lists of the FROSTT collection (Smith et al., 2017). Cells that are not listed are zero, unless the user says otherwise. */
public final class FrosttFormat implements Format {
    @Override
    public String id() {
        return "frostt";
    }

    @Override
    public String description() {
        return "A sparse tensor as FROSTT text: indices from 1 or from 0, then a value, on each line.";
    }

    @Override
    public List<String> extensions() {
        return List.of("tns");
    }

    @Override
    public List<Parameter> parameters() {
        return Lines.parameters();
    }

    @Override
    public Set<Ability> abilities() {
        return Set.of(Ability.READ_DATA, Ability.WRITE_DATA);
    }

    @Override
    public Dataset read(Path path, Parameters parameters) throws IOException {
        Optional<Dataset> plain = readPlain(path, parameters);
        if (plain.isPresent()) {
            return plain.get();
        }
        Findings.Builder remarks = Findings.builder();
        Sheet sheet = TextFile.of(path, ' ', parameters, remarks);
        CellReader cells = Lines.cells(sheet, parameters, remarks);
        try (Lines lines = new Lines(sheet)) {
            Row row = lines.require("its first entry");
            // Some programs put the order and the sizes first.
            Shape declared = row.size() == 1 ? lines.shape(row) : null;
            if (declared == null && row.size() > Shape.MAX_ORDER + 1) {
                throw row.error(Shape.MAX_ORDER, "a tensor has at most " + Shape.MAX_ORDER + " modes");
            }
            Entries entries = new Entries(declared == null ? row.size() - 1 : declared.order());
            for (row = declared == null ? row : lines.next(); row != null; row = lines.next()) {
                entries.add(row, cells);
            }
            return entries.finish(declared, parameters, remarks).withFindings(remarks.build());
        }
    }

    private static Optional<Dataset> readPlain(Path path, Parameters parameters) throws IOException {
        return PlainEntries.read(path, parameters, lines -> {
            Row first = lines.require("its first entry");
            return first.size() == 1
                    ? PlainEntries.Header.of(lines.shape(first), -1, lines.line())
                    : new PlainEntries.Header(first.size() - 1, null, -1, 0);
        });
    }

    @Override
    public List<List<String>> readCells(Path path, Parameters parameters) throws IOException {
        List<List<String>> rows = new ArrayList<>();
        try (Lines lines = new Lines(TextFile.of(path, ' ', parameters, Findings.builder()))) {
            for (Row row = lines.next(); row != null; row = lines.next()) {
                rows.add(row.cells());
            }
        }
        return rows;
    }

    /** The file has no header, so the last cell is listed even if it is zero: it gives the shape. */
    @Override
    public void write(Dataset data, Path path, Parameters parameters) throws IOException {
        Shape shape = data.shape();
        int[] last = Arrays.stream(shape.sizes()).map(size -> size - 1).toArray();
        try (Writer out = Lines.create(path, parameters)) {
            boolean incomplete = data.tensor() instanceof IncompleteTensor;
            if ((incomplete ? ((IncompleteTensor) data.tensor()).observed() : data.tensor())
                    instanceof SparseTensor sparse) {
                int count = sparse.values().length;
                for (int entry = 0; entry < count; entry++) {
                    Entries.write(out, sparse.index(entry), sparse.values()[entry], parameters);
                }
                if (count == 0 || !Arrays.equals(sparse.index(count - 1), last)) {
                    Entries.write(out, last, incomplete ? Double.NaN : 0, parameters);
                }
            } else {
                DenseTensor dense = data.tensor().toDense();
                for (long cell = 0, cells = shape.cells(); cell < cells; cell++) {
                    if (dense.getFlat(cell) != 0 || cell == cells - 1) {
                        Entries.write(out, shape.index(cell), dense.getFlat(cell), parameters);
                    }
                }
            }
        }
    }
}
