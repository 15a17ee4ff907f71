package dev.polyad.io;

import static dev.polyad.io.Fixtures.read;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.SparseTensor;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PublicFilesTest {
    private static Path file(String name) {
        String root = System.getenv("POLYAD_REFERENCE_DATA");
        Assumptions.assumeTrue(
                root != null && Files.exists(Path.of(root, name)), "POLYAD_REFERENCE_DATA lacks " + name);
        return Path.of(root, name);
    }

    /** The figure is from SciPy, NumPy or h5py: the sum of each observed cell times its row-major position plus 1. */
    @ParameterizedTest
    @CsvSource(textBlock = """
            air/Dataset-BatonRouge-con.csv, 307x41, 783448986.8178515
            air/Dataset-BatonRouge-unc.csv, 307x41, 1670105503.0544481
            air/Dataset-StLouis-con.csv, 418x13, 33972967.478293
            air/Dataset-StLouis-unc.csv, 418x13, 285572813.6266314
            eem/aqualog, 1x250x113, 391468160.29877996
            eem/aqualog/sample4.dat, 250x113, 391468160.29877996
            eem/cary, 4x186x47, 1000153916.6081349
            eem/cary/nano.csv, 186x47, 5667445.774891597
            eem/fluoromax4, 3x116x43, 9965564440743.143
            eem/fluoromax4/f1.dat, 116x43, 118778007208.65372
            eem/hitachi, 2x176x51, 77813775487.722
            eem/hitachi/hitachi1.TXT, 176x51, 20235263314.346
            fluorescence/Kinetic.npy, 64x12x10x60, 76809401230633.67
            fluorescence/Kinetic_missing.npy, 64x12x10x60, 373849938.0
            fluorescence/aminoacids.mat, 5x201x61, 199398263215.948
            fluorescence/claus.mat, 5x201x61, 199398263215.948
            fluorescence/dorrit.mat, 27x551x24, 3431430812239.73
            formats/frostt/small.tns, 2x3x2, 162.0
            formats/frostt/small4.tns, 2x2x3x3, 500.0
            formats/frostt/small4_zeroidx.tns, 2x2x3x3, 500.0
            formats/mat/test3dmatrix_6.1_SOL2.mat, 2x3x4, 4130.0
            formats/mat/test3dmatrix_6.5.1_GLNX86.mat, 2x3x4, 4130.0
            formats/mat/test3dmatrix_7.4_GLNX86.mat, 2x3x4, 4130.0
            formats/mat/testhdf5_7.4_GLNX86.mat, 1x9, 188.49555921538757
            formats/mat/testsparse_7.4_GLNX86.mat, 3x5, 100.0
            formats/mat/teststruct_7.4_GLNX86.mat, 1x3, 16.275555180060564
            formats/tensor-toolbox/ktensor.tns, 4x5x3, 1963560.0
            formats/tensor-toolbox/sptensor.tns, 5x4x3, 6228.0
            formats/tensor-toolbox/sptensor_0_based.tns, 5x4x3, 6228.0
            formats/tensor-toolbox/tensor.tns, 3x3x3, 5778.0
            """)
    void shapesAndValuesAgreeWithSciPy(String name, String shape, double moment) {
        Dataset data = read(file(name));
        assertEquals(shape, data.shape().toString());
        double[] values = Fixtures.values(data);
        double sum = IntStream.range(0, values.length)
                .mapToDouble(i -> Double.isNaN(values[i]) ? 0 : values[i] * (i + 1))
                .sum();
        assertEquals(moment, sum, 1e-12 * Math.abs(moment));
    }

    @Test
    void matlabsOwnComplexVectorGoesRoundTheUnitCircle() {
        double[] parts = Fixtures.parts(Fixtures.read(file("formats/mat/testcomplex_7.4_GLNX86.mat")));
        assertEquals(18, parts.length);
        for (int k = 0; k < 9; k++) {
            assertEquals(Math.cos(k * Math.PI / 4), parts[2 * k], 1e-15);
            assertEquals(Math.sin(k * Math.PI / 4), parts[2 * k + 1], 1e-15);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "formats/tensor-toolbox/invalid_dims.tns, line 3",
        "formats/tensor-toolbox/invalid_type.tns, the type 'list'",
        "formats/tensor-toolbox/matrix.tns, --matrix-order"
    })
    void invalidAndAmbiguousFilesAreRefused(String name, String cause) {
        Fixtures.assertRefused(cause, file(name));
    }

    @Test
    void labelsComeFromTheFiles() {
        assertEquals(
                Axis.of(
                        "emission (nm)",
                        IntStream.rangeClosed(250, 450).asDoubleStream().toArray()),
                read(file("fluorescence/claus.mat")).axes().get(1));
        List<String> notes = read(file("fluorescence/dorrit.mat")).findings().notes();
        assertTrue(
                notes.get(0).contains("(QAB, QAC, QAE, QAA)") && notes.get(1).contains("(200 to 249, 682 to 750)"),
                notes.toString());
        List<Axis> dorrit = read(file("fluorescence/dorrit.mat")).axes();
        assertEquals(
                List.of("PAM", "excitation (nm)"),
                List.of(dorrit.get(0).label(0), dorrit.get(2).name()));
        assertEquals(
                "2005-06-02T03:00",
                read(file("air/Dataset-BatonRouge-con.csv")).axes().get(0).label(1));
    }

    @Test
    void aLargeCoordinateListStaysSparse() {
        SparseTensor tensor =
                (SparseTensor) read(file("formats/frostt/med.tns")).tensor();
        assertEquals(Shape.of(2425, 10816, 29567), tensor.shape());
        assertEquals(100_000, tensor.values().length);
    }
}
