package dev.polyad.io;

import static dev.polyad.io.Fixtures.assertRefused;
import static dev.polyad.io.Fixtures.read;
import static dev.polyad.io.Fixtures.values;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.polyad.data.Dataset;
import dev.polyad.tensor.Shape;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TnsTest {
    @TempDir
    Path folder;

    private Path file(String lines) throws IOException {
        return Files.writeString(folder.resolve("t.tns"), lines.replace('/', '\n') + "\n");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1 2 5 # a remark/2 1 7          | index-base=auto      | 0 5 7 0
            0 1 5/1 0 7                     | index-base=auto      | 0 5 7 0
            1 1 5/2 0 7                     | index-base=auto      | 0 5 7 0
            1 1 5                           | index-base=0         | 0 0 0 5
            2 2 1,5/2 2 2                   | index-base=auto      | 0 0 0 3.5
            2/2 2/1 1 5                     | index-base=auto      | 5 0 0 0
            sptensor/2/2 2/1/1 0 5          | index-base=auto      | 0 0 5 0
            tensor/2/2 2/1/2/3/4            | decimal=auto         | 1 3 2 4
            matrix/2/2 2/1/2/3/4            | matrix-order=rows    | 1 2 3 4
            matrix/2/2 2/1/2/3/4            | matrix-order=columns | 1 3 2 4
            matrix/2/2 2/1 2/3 4            | decimal=auto         | 1 2 3 4
            """)
    void bothFormatsShareTheExtension(String lines, String option, String cells) throws IOException {
        Dataset data = read(file(lines), option);
        assertEquals(Shape.of(2, 2), data.shape());
        assertArrayEquals(
                Arrays.stream(cells.split(" ")).mapToDouble(Double::parseDouble).toArray(), values(data));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1 1 5/1 5                       | line 2, column 3: expected 2 indices
            1 -1 5                          | line 1, column 2
            1 1.5 5                         | not a whole number
            1 1 inf                         | infinite
            sptensor/2/2 2/1/3 1 5          | line 5, column 1: the index 3
            sptensor/2/2 2/2/1 1 5          | truncated
            tensor/2/9999 9999/1            | claims 9999x9999 values
            tensor/2/1 1/1/2                | more values
            matrix/2/2 2/1/2/3/4            | --matrix-order
            """)
    void faultsAreNamed(String lines, String cause) throws IOException {
        assertRefused(cause, file(lines));
    }
}
