package dev.polyad.numerics;

import dev.polyad.InvalidInputException;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Checked access to the arrays of a model file, for a family's {@code fromArrays}.
 *
 * @since 1.0
 */
public final class ModelArrays {
    private ModelArrays() {}

    /**
     * The matrices {@code factor_0 + suffix}, {@code factor_1 + suffix} and so on: two or more, with no gap, all
     * finite. Their numbers of columns are not compared.
     *
     * @param arrays the file's, by name
     * @param suffix what follows the mode's number, or empty
     * @return copies, in the order of the modes
     * @throws InvalidInputException if there are fewer than two, a number is skipped, or one is no matrix or is not
     *     finite
     */
    public static Matrix[] factors(Map<String, DenseTensor> arrays, String suffix) {
        long count = arrays.keySet().stream()
                .filter(name -> name.matches("factor_\\d+" + Pattern.quote(suffix)))
                .count();
        Matrix[] factors = new Matrix[(int) Math.max(2, count)];
        for (int mode = 0; mode < factors.length; mode++) {
            DenseTensor array = require(arrays, "factor_" + mode + suffix);
            if (array.shape().order() != 2) {
                throw new InvalidInputException(
                        "factor_" + mode + suffix + " has shape " + array.shape() + "; it must be a matrix");
            }
            factors[mode] = Matrix.of(array);
        }
        return factors;
    }

    /**
     * One array of a model, which must be there and be finite.
     *
     * @param arrays the file's, by name
     * @param name the exact key
     * @return the array itself, not a copy; its shape is not checked
     * @throws InvalidInputException if it is absent, or holds NaN or an infinity
     */
    public static DenseTensor require(Map<String, DenseTensor> arrays, String name) {
        DenseTensor array = arrays.get(name);
        if (array == null) {
            throw new InvalidInputException("the model has no array '" + name + "'; it has " + arrays.keySet());
        }
        if (!array.blocks().stream().flatMapToDouble(Arrays::stream).allMatch(Double::isFinite)) {
            throw new InvalidInputException("the model's " + name + " holds a value that is not finite");
        }
        return array;
    }
}
