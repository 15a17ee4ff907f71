package dev.polyad.model;

import dev.polyad.Choice;
import dev.polyad.FitRequest;
import dev.polyad.InvalidInputException;
import dev.polyad.Polyad;
import dev.polyad.Rank;
import dev.polyad.data.Dataset;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/**
 * Requests and data for a {@linkplain Parafac2Model PARAFAC2 model}. The data are samples × a varying mode × a shared
 * mode, with NaN after the end of each shorter sample.
 *
 * @since 1.1
 */
public final class Parafac2 {
    private static final String FAMILY = "parafac2";

    private Parafac2() {}

    /**
     * Asks for this many components.
     *
     * @param components from 1 to the number of columns, and to the rows of the shortest sample; the number is checked
     *     when the fit begins
     * @return a request for the family {@code parafac2}, with default settings
     */
    public static FitRequest<Parafac2Model> rank(int components) {
        return FitRequest.of(FAMILY, Rank.of(components), Parafac2Model.class);
    }

    /**
     * Makes the data of a fit from a matrix for each sample.
     *
     * @param samples one or more, with any numbers of rows and the same columns; NaN is missing
     * @return copies of their values, padded with NaN to the longest
     * @throws InvalidInputException if there is no value, the numbers of columns differ, or the heap is too small
     */
    public static Dataset stack(List<Matrix> samples) {
        int longest = samples.stream().mapToInt(Matrix::rows).max().orElse(0);
        if (longest == 0) {
            throw new InvalidInputException("there is no sample with a row");
        }
        int columns = samples.get(0).columns();
        for (int k = 1; k < samples.size(); k++) {
            if (samples.get(k).columns() != columns) {
                throw new InvalidInputException(
                        "sample " + k + " has " + samples.get(k).columns()
                                + " columns, but sample 0 has " + columns
                                + "; only the rows may differ, so transpose samples that vary in their columns");
            }
        }
        DenseTensor padded = DenseTensor.zeros(Shape.of(samples.size(), longest, columns));
        padded.blocks().forEach(block -> Arrays.fill(block, Double.NaN));
        for (int k = 0; k < samples.size(); k++) {
            Matrix sample = samples.get(k);
            padded.write((long) k * longest * columns, sample.data(), 0, sample.rows() * columns);
        }
        return Dataset.of(padded);
    }

    /**
     * Reads the data of a fit. To give a format's options, call {@link dev.polyad.spi.ModelFamily#read} instead.
     *
     * @param polyad has the formats and the family
     * @param path a folder with a matrix in each file, a file of several matrices, or one padded array
     * @return the samples in the natural order of their names, which label them, padded with NaN to the longest
     * @throws InvalidInputException if a sample cannot be read, the columns differ, or the family is not installed
     */
    public static Dataset read(Polyad polyad, Path path) {
        return polyad.family(FAMILY).read(polyad, path, Choice.auto());
    }
}
