package dev.polyad;

import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.storage.StoredValues;
import dev.polyad.tensor.ComplexTensor;
import dev.polyad.tensor.IncompleteTensor;
import dev.polyad.tensor.SparseTensor;
import dev.polyad.tensor.Tensor;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/** The option {@code missing} for a format that does not take it itself: values that stand for a gap. */
record MissingCodes(String typed) {
    static final String OPTION = "missing";

    /** A code that is no number cannot occur among numbers. One that single precision rounds is known in that form too. */
    private double[] numbers() {
        return Arrays.stream(typed.split(",", -1))
                .map(String::strip)
                .filter(code -> code.matches("(?i)[-+]?((\\d+\\.?\\d*|\\.\\d+)(e[-+]?\\d+)?|inf(inity)?)"))
                .mapToDouble(code -> Double.parseDouble(code.replaceFirst("(?i)inf.*", "Infinity")))
                .flatMap(code -> Math.abs(code) >= Float.MIN_NORMAL && Math.abs(code) <= Float.MAX_VALUE
                        ? DoubleStream.of(code, (float) code)
                        : DoubleStream.of(code))
                .toArray();
    }

    /** Turns them into NaN, in place, since the values have just been read. */
    Dataset applyTo(Dataset data) {
        double[] codes = numbers();
        boolean keepsZeros = Arrays.stream(codes).allMatch(code -> code != 0);
        if (data.tensor() instanceof ComplexTensor) {
            throw new InvalidInputException(
                    "--" + OPTION + " takes no complex data; a cell is missing where either part is NaN");
        }
        boolean staysListed =
                data.tensor() instanceof IncompleteTensor || (data.tensor() instanceof SparseTensor && keepsZeros);
        Tensor tensor = staysListed ? data.tensor() : data.tensor().toDense();
        long count = 0;
        for (double[] block :
                staysListed ? StoredValues.of(tensor) : tensor.toDense().blocks()) {
            for (int i = 0; i < block.length; i++) {
                for (double code : codes) {
                    if (block[i] == code) {
                        block[i] = Double.NaN;
                        count++;
                    }
                }
            }
        }
        return data.withTensor(
                        tensor instanceof IncompleteTensor listed ? IncompleteTensor.of(listed.observed()) : tensor)
                .withFindings(Findings.builder()
                        .note("Cells that hold " + typed + " were read as missing: " + count + ".")
                        .build());
    }
}
