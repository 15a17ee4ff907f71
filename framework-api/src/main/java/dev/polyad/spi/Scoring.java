package dev.polyad.spi;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.model.Model;
import dev.polyad.tensor.Matrix;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;

/**
 * A family's part in scoring new samples on one model, whose tensor must be linear in the samples' scores unless it
 * {@linkplain #solve solves} for them itself. Polyad does
 * the rest: it checks the axes, repeats the centring and scaling, solves for each sample's scores around its gaps and
 * under the fit's constraints, and reports the residuals. Plugins implement this; later releases add only methods with
 * defaults.
 *
 * @see ModelFamily#scoring
 * @since 1.1
 */
public interface Scoring {
    /** {@return the mode that holds the samples, counted from 0} */
    int mode();

    /** {@return the model's own scores, with a row for each sample} Polyad does not modify them. */
    Matrix scores();

    /**
     * Makes the model of other samples.
     *
     * @param scores any number of rows, and as many columns as {@link #scores()}
     * @return a model that is otherwise unchanged
     */
    Model withScores(Matrix scores);

    /**
     * Readies new samples as the fitted ones were, before their axes are checked. It is called once, before the
     * centring and scaling.
     *
     * @param data with as many modes as the model; not to be modified, and NaN is missing
     * @return by default the same data; uncertainties that are left become weights 1/u²
     * @throws InvalidInputException for data that cannot be scored
     */
    default Dataset prepare(Dataset data) {
        return data;
    }

    /** {@return the mode whose length and labels are the new samples' own, and need not be the model's; by default none} */
    default OptionalInt varyingMode() {
        return OptionalInt.empty();
    }

    /**
     * Scores the samples in the family's own way, in place of least squares and {@link #refine}.
     *
     * @param data the prepared samples, on the model's axes and after its centring and scaling
     * @param findings those of the result
     * @return the scoring of the new samples' model, whose {@link #withScores} is called with its own {@link #scores()} only; by default
     *     nothing, for Polyad's solution
     */
    default Optional<Scoring> solve(Dataset data, Findings.Builder findings) {
        return Optional.empty();
    }

    /**
     * Improves the least-squares scores where the fit minimised something else, and adds the family's own findings. It
     * is called once, with all the samples.
     *
     * @param data the prepared samples, on the model's axes and after its centring and scaling
     * @param scores Polyad's solution, with a row for each sample, which may be modified
     * @param findings those of the result
     * @return the final scores, of the same size, which are refused unless finite; by default the same
     */
    default Matrix refine(Dataset data, Matrix scores, Findings.Builder findings) {
        return scores;
    }

    /**
     * The scoring of a model that needs nothing else.
     *
     * @param mode see {@link #mode()}
     * @param scores see {@link #scores()}; shared, not copied
     * @param withScores see {@link #withScores}
     * @return a scoring that neither prepares nor refines
     */
    static Scoring of(int mode, Matrix scores, Function<Matrix, Model> withScores) {
        return new Scoring() {
            @Override
            public int mode() {
                return mode;
            }

            @Override
            public Matrix scores() {
                return scores;
            }

            @Override
            public Model withScores(Matrix others) {
                return withScores.apply(others);
            }
        };
    }
}
