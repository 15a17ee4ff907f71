package dev.polyad.eem;

import dev.polyad.data.Findings;
import dev.polyad.tensor.DenseTensor;
import java.util.DoubleSummaryStatistics;

/** Checks against physics which wavelengths are the emission: fluorescence lies above its excitation. */
public final class Orientation {
    /** Nanometres from the line of equal wavelengths within which scatter may lie. */
    private static final double SCATTER_NANOMETRES = 25;

    private static final double LEAST_SIGNAL_RATIO = 3;
    private static final int FEWEST_CELLS = 6;
    private static final int FEWEST_TO_AVERAGE = 100;

    private Orientation() {}

    /** As {@link #isImpossible(DenseTensor, Grid, Grid)}, for one matrix. */
    public static boolean isImpossible(Eem eem) {
        return isImpossible(eem.values().asTensor(), eem.emission(), eem.excitation());
    }

    /** Whether the signal lies below the excitation, in values that end in the modes emission and excitation. */
    public static boolean isImpossible(DenseTensor values, Grid emission, Grid excitation) {
        DoubleSummaryStatistics below = new DoubleSummaryStatistics();
        DoubleSummaryStatistics above = new DoubleSummaryStatistics();
        double squaresBelow = 0;
        for (long cell = 0; cell < values.shape().cells(); cell++) {
            double shift = emission.at((int) (cell / excitation.size() % emission.size()))
                    - excitation.at((int) (cell % excitation.size()));
            double value = values.getFlat(cell);
            if (Math.abs(shift) > SCATTER_NANOMETRES && Double.isFinite(value)) {
                (shift < 0 ? below : above).accept(value);
                squaresBelow += shift < 0 ? value * value : 0;
            }
        }
        // The mean must be well above its standard error, which that of noise is not.
        boolean signalBelow = below.getCount() > 0
                && below.getAverage() > LEAST_SIGNAL_RATIO * Math.sqrt(squaresBelow) / below.getCount();
        if (Math.min(below.getCount(), above.getCount()) < FEWEST_CELLS) {
            return below.getCount() > above.getCount()
                    && emission.first() < excitation.first()
                    && emission.last() < excitation.last()
                    && (below.getCount() < FEWEST_TO_AVERAGE ? below.getMin() > 0 : signalBelow);
        }
        return signalBelow && below.getAverage() > LEAST_SIGNAL_RATIO * Math.abs(above.getAverage());
    }

    /** Warns if the orientation is impossible. */
    public static void check(DenseTensor values, Grid emission, Grid excitation, Findings.Builder remarks) {
        if (isImpossible(values, emission, excitation)) {
            remarks.warn(
                    "The signal lies at emission shorter than its excitation, which fluorescence cannot, so the two are probably exchanged. For exports, give --eem-rows with what runs down the rows.");
        }
    }
}
