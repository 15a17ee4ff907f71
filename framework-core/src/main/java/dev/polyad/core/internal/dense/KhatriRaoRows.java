package dev.polyad.core.internal.dense;

import dev.polyad.core.internal.kernel.Kernel;
import dev.polyad.core.internal.kernel.Panel;
import java.util.Arrays;
import java.util.List;

/** Makes rows of the Khatri-Rao product of some padded factors on demand. The last factor's index runs fastest. */
final class KhatriRaoRows {
    private final Kernel kernel;
    private final List<PaddedMatrix> factors;

    KhatriRaoRows(Kernel kernel, List<PaddedMatrix> factors) {
        this.kernel = kernel;
        this.factors = factors;
    }

    int rank() {
        return factors.get(0).columns();
    }

    /** The padded length of a row. */
    int width() {
        return factors.get(0).width();
    }

    /** Consecutive rows, built in the work array unless there is only one factor. */
    Panel rows(long first, int count, double[] work) {
        PaddedMatrix last = factors.get(factors.size() - 1);
        if (factors.size() == 1) {
            return last.panel().from((int) first, 0);
        }
        int width = width();
        Panel result = Panel.rows(work, Scratch.ALIGNED_OFFSET, width);
        Arrays.fill(work, Scratch.ALIGNED_OFFSET, Scratch.ALIGNED_OFFSET + count * width, 0);
        double[] prefix = new double[width];
        for (int done = 0; done < count; ) {
            int start = (int) ((first + done) % last.rows());
            int run = Math.min(count - done, last.rows() - start);
            fillPrefix((first + done) / last.rows(), prefix);
            kernel.hadamardPadded(
                    run, rank(), last.panel().from(start, 0), Panel.rows(prefix, 0, 0), result.from(done, 0));
            done += run;
        }
        return result;
    }

    private void fillPrefix(long row, double[] prefix) {
        Arrays.fill(prefix, 1);
        long rest = row;
        for (int f = factors.size() - 2; f >= 0; f--) {
            PaddedMatrix factor = factors.get(f);
            Panel source = factor.panel().from((int) (rest % factor.rows()), 0);
            for (int r = 0; r < prefix.length; r++) {
                prefix[r] *= source.data()[source.offset() + r];
            }
            rest /= factor.rows();
        }
    }
}
