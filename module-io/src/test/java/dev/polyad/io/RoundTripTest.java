package dev.polyad.io;

import static dev.polyad.io.Fixtures.POLYAD;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;

import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.SparseTensor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class RoundTripTest {
    private static final List<String> AWKWARD = List.of(
            "=1+1",
            "-x",
            "'@q",
            "a,b",
            "a;b",
            "say \"hi\"",
            "two\nlines",
            "\u00b5g/m\u00b3",
            "\u6c34 \ud83d\ude00",
            "<i>&amp;",
            "_x0041_",
            "007",
            "s1");

    private static Dataset random(long seed, boolean labelled) {
        SplittableRandom random = new SplittableRandom(seed);
        Shape shape = Shape.of(random.ints(random.nextInt(2, 5), 1, 5).toArray());
        double[] special = {0, 1, -999.5, 1.234, Double.NaN, Double.MIN_VALUE, -Double.MAX_VALUE};
        double[] values = new double[(int) shape.cells()];
        Arrays.setAll(
                values,
                i -> random.nextInt(3) == 0
                        ? special[random.nextInt(special.length)]
                        : Math.scalb(random.nextGaussian(), random.nextInt(-40, 40)));
        values[values.length - 1] = 2;
        List<Axis> axes = new ArrayList<>();
        for (int size : shape.sizes()) {
            List<String> texts = new ArrayList<>(AWKWARD);
            Collections.shuffle(texts, new Random(random.nextLong()));
            double[] numbers =
                    IntStream.range(0, size).mapToDouble(i -> 250.125 + i).toArray();
            axes.add(
                    switch (labelled ? random.nextInt(3) : 0) {
                        case 0 -> Axis.plain();
                        case 1 -> Axis.of("emission (nm)", numbers);
                        default -> Axis.of("+name", texts.subList(0, size));
                    });
        }
        return Dataset.of(DenseTensor.wrap(shape, values)).withAxes(axes);
    }

    private static Dataset through(Dataset data, String extension, String... options) throws IOException {
        Path path = Files.createTempFile("round-trip", "." + extension);
        try {
            POLYAD.write(data, path, Fixtures.choice(options));
            return POLYAD.read(path);
        } finally {
            Files.delete(path);
        }
    }

    @Property(tries = 80, seed = "1")
    void labelsAndValuesSurvive(@ForAll long seed) throws IOException {
        Dataset data = random(seed, true);
        for (String extension : List.of("npz", "mat", "h5", "csv", "tsv", "xlsx")) {
            Fixtures.assertSameData(data, through(data, extension));
        }
        Fixtures.assertSameData(data, through(data, "csv", "layout=long", "decimal=comma", "encoding=UTF-16"));
    }

    @Property(tries = 60, seed = "2")
    void valuesSurviveWhereThereAreNoLabels(@ForAll long seed) throws IOException {
        Dataset data = random(seed, false);
        for (String extension : List.of("npy", "tns", "ttb")) {
            Fixtures.assertSameData(data, through(data, extension));
        }
    }

    @Property(tries = 1, seed = "4")
    void aFileLargeEnoughForSeveralThreadsSurvives(@ForAll long seed) throws IOException {
        Shape shape = Shape.of(127, 131, 129);
        Dataset data = Dataset.of(DenseTensor.wrap(
                shape, new SplittableRandom(seed).doubles(shape.cells()).toArray()));
        Fixtures.assertSameData(data, through(data, "npy"));
    }

    @Property(tries = 40, seed = "3")
    void sparseDataStaySparse(@ForAll long seed, @ForAll @IntRange(max = 9) int entries) throws IOException {
        SplittableRandom random = new SplittableRandom(seed);
        int[][] indices = new int[3][];
        Arrays.setAll(indices, mode -> random.ints(entries, 0, 4 + mode).toArray());
        Dataset data = Dataset.of(SparseTensor.of(
                Shape.of(4, 5, 6), indices, random.doubles(entries).toArray()));
        for (String extension : List.of("mat", "tns", "ttb")) {
            Dataset back = through(data, extension);
            assertInstanceOf(SparseTensor.class, back.tensor());
            Fixtures.assertSameData(data, back);
        }
    }
}
