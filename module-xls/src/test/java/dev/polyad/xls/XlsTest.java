package dev.polyad.xls;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.polyad.AmbiguousFileException;
import dev.polyad.Choice;
import dev.polyad.Polyad;
import dev.polyad.data.Dataset;
import dev.polyad.spi.Format;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import dev.polyad.testkit.FormatContract;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.poi.hssf.usermodel.HSSFFormulaEvaluator;
import org.apache.poi.hssf.usermodel.HSSFRow;
import org.apache.poi.hssf.usermodel.HSSFSheet;
import org.apache.poi.hssf.usermodel.HSSFWorkbook;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class XlsTest extends FormatContract {
    @Override
    protected List<Format> plugins() {
        return declaredIn("dev.polyad.xls");
    }

    @Override
    protected Dataset data(Format format) {
        return Dataset.of(DenseTensor.wrap(Shape.of(2, 2), new double[] {1.5, 3, 2.5, 5}));
    }

    /** With formulas of text and of numbers. */
    @Override
    protected Path sample(Format format, Path folder) throws IOException {
        Path file = folder.resolve("a.xls");
        try (HSSFWorkbook book = new HSSFWorkbook();
                OutputStream out = Files.newOutputStream(file)) {
            HSSFSheet sheet = book.createSheet("data");
            for (int i = 0; i < 2; i++) {
                HSSFRow row = sheet.createRow(i);
                row.createCell(0).setCellFormula("\"s\" & " + i);
                row.createCell(1).setCellValue(1.5 + i);
                row.createCell(2).setCellFormula("2 * B" + (i + 1));
            }
            HSSFFormulaEvaluator.evaluateAllFormulaCells(book);
            book.write(out);
        }
        return file;
    }

    @Test
    void aSheetOfAnotherWriterKeepsItsDatesAndNames(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("b.xls");
        try (InputStream in = getClass().getResourceAsStream("two-sheets.xls")) {
            Files.copy(in, file);
        }
        Dataset data = Polyad.load().read(file, Choice.auto().with("sheet", "conc"));
        assertArrayEquals(
                new double[] {1, 3.5, 2, 6, 3, 8.5}, data.tensor().toDense().toArray());
        assertEquals("2024-01-02T06:30", data.axes().get(0).label(1));
        assertEquals(List.of("Cd", "Zn"), data.axes().get(1).labels());
        assertThrows(AmbiguousFileException.class, () -> Polyad.load().read(file));
    }
}
