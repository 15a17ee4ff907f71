package dev.polyad.tests;

import static dev.polyad.tests.Run.polyad;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.polyad.Polyad;
import dev.polyad.data.Dataset;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Bad usage or input gets exit 2 and one message, and changes no file. */
class BadInputIT {
    @TempDir
    Path folder;

    @BeforeEach
    void makeFiles() throws IOException {
        polyad("generate cp", folder.resolve("x.npz"), "--shape 4x3x2 --truth", folder.resolve("m.npz"))
                .succeeded();
        polyad("generate cp", folder.resolve("other.npy"), "--shape 9x9").succeeded();
        Files.write(folder.resolve("cut.npy"), Arrays.copyOf(Files.readAllBytes(folder.resolve("other.npy")), 200));
        try (Polyad polyad = Polyad.load()) {
            polyad.write(Dataset.of(DenseTensor.zeros(Shape.of(2, 2)).map(x -> 1 / x)), folder.resolve("inf.npy"));
        }
    }

    /** A word that starts with @ names a file in the folder. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            fti                                                  | did you mean 'fit'
            fit cp                                               | INPUT is missing
            fit cp @x.npz 3                                      | '3' is one argument too many
            fit cp @x.npz                                        | a rank is needed
            fit cp @x.npz --rank                                 | --rank
            fit cp @x.npz --rnak 2                               | did you mean '--rank'
            fit receptor @x.npz --rank 2 --bootstrap 20          | did you mean '--set bootstrap=20'
            fit receptor --displace @x.npz --rank 2              | did you mean '--set displace=true'
            fit btd @x.npz --solver rals --lambda=2              | did you mean '--set lambda=2'
            fit cp @x.npz --rank 2 --bootstrap 20                | unknown option '--bootstrap'; see
            fit cp @x.npz --rank 2 --workers 2 --key k.p12       | did you mean '--backend grid:key=k.p12'
            fit cp @other.npy --rank 2 --workers 2 --diagnose    | stays on disk
            fit cp @x.npz --rank 0                               | rank 0
            fit cp @x.npz --rank 2 --rank 3                      | only once
            fit pca @x.npz --rank 2                              | unknown model family 'pca'
            fit cp @x.npz --rank 2 --solver magic                | unknown solver 'magic'
            fit cp @x.npz --rank 2 --starts many                 | --starts takes a whole number
            fit cp @x.npz --rank 2 --tol NaN                     | tolerance
            fit cp @x.npz --rank 2 --set compress                | key=value
            fit cp @x.npz --rank 2 --set colour=red              | no parameter 'colour'
            fit cp @x.npz --rank 2 --symmetric 0,1               | does not apply to the family cp
            fit cp @x.npz --rank 2 --constraint 3=nonnegative    | mode 3
            fit cp @x.npz --rank 2 --center 3                    | no mode 3
            fit cp @x.npz --rank 2 --backend local --workers 2   | cannot be combined
            fit cp @x.npz --rank 2 --checkpoint-every 1          | needs --checkpoint
            fit cp @x.npz --rank 2 --mask @other.npy             | other.npy: the mask has shape 9x9
            fit cp @x.npz --rank 2 --init @m.npz                 | rank 3
            fit cp @x.npz --rank 3 --resume @m.npz               | no checkpoint
            fit cp @x.npz --rank 2 --out @x.npz                  | will not be overwritten
            fit cp @x.npz --rank 2 --out @./x.npz                | will not be overwritten
            fit cp @x.npz --rank 2 --out @a.npz --checkpoint @a.npz | two outputs
            fit cp @cut.npy --rank 2 --out @no/m.npz             | folder does not exist
            fit cp @x.npz --rank 2 --out @m.docx                 | m.docx
            fit cp @other.npy --rank 2 --var X                   | --var applies to no file
            fit cp @absent.npy --rank 2                          | absent.npy: no such file
            fit cp @cut.npy --rank 2 --out @m.npz                | cut.npy
            fit cp @inf.npy --rank 1 --out @m.npz                | [0, 0]
            fit cp example:wine --rank 2                         | example:fluorescence
            rank cp @x.npz                                       | --max-rank is needed
            info @cut.npy                                        | cut.npy
            convert @x.npz @x.npz                                | will not be overwritten
            reconstruct @m.npz @m.npz                            | will not be overwritten
            compare @m.npz @other.npy                            | other.npy
            generate wine                                        | fluorescence
            generate cp @y.npy --shape 5                         | two or more sizes
            generate cp @y.npy --shape 9000x9000x9000            | memory
            plugins --plugins @absent                            | no such folder
            """)
    void refuses(String command, String cause) throws IOException {
        Map<Path, Integer> before = contents();

        polyad(Arrays.stream(command.split(" "))
                        .map(word -> word.startsWith("@") ? folder.resolve(word.substring(1)) : word)
                        .toArray())
                .refused(cause);

        assertEquals(before, contents());
    }

    private Map<Path, Integer> contents() throws IOException {
        Map<Path, Integer> hashes = new TreeMap<>();
        for (Path file : Project.list(folder)) {
            hashes.put(file, Arrays.hashCode(Files.readAllBytes(file)));
        }
        return hashes;
    }
}
