package dev.polyad.receptor.internal.refit;

import dev.polyad.receptor.internal.fit.Controls;
import dev.polyad.tensor.Matrix;
import java.util.Arrays;

/**
 * The profiles' free numbers. An entry held at 0 has none. Entries of a source that are held above 0 share one, since with contributions
 * that average 1 only their ratios are fixed.
 */
final class Variables {
    /** For each entry its variable, or −1. */
    final int[] index;
    /** What the variable is multiplied by to give the entry. */
    final double[] multiples;

    final int count;
    private final int rank;

    Variables(Controls controls) {
        double[] held = controls.profiles().data();
        rank = controls.profiles().columns();
        index = new int[held.length];
        multiples = new double[held.length];
        int[] shared = new int[rank];
        Arrays.fill(shared, -1);
        int next = 0;
        for (int entry = 0; entry < held.length; entry++) {
            if (held[entry] > 0 && shared[entry % rank] < 0) {
                shared[entry % rank] = next++;
            }
            index[entry] = held[entry] > 0 ? shared[entry % rank] : held[entry] == 0 ? -1 : next++;
            multiples[entry] = Double.isNaN(held[entry]) ? 1 : held[entry];
        }
        count = next;
    }

    double[] of(Matrix profiles) {
        double[] values = new double[count];
        for (int entry = 0; entry < index.length; entry++) {
            if (index[entry] >= 0) {
                values[index[entry]] = Math.max(0, profiles.data()[entry] / multiples[entry]);
            }
        }
        return values;
    }

    Matrix profiles(double[] values) {
        double[] entries = new double[index.length];
        for (int entry = 0; entry < index.length; entry++) {
            entries[entry] = index[entry] < 0 ? 0 : multiples[entry] * values[index[entry]];
        }
        return Matrix.wrap(index.length / rank, rank, entries);
    }

    /** A gradient in the entries, as one in the variables. */
    double[] gathered(Matrix byEntry) {
        double[] sums = new double[count];
        for (int entry = 0; entry < index.length; entry++) {
            if (index[entry] >= 0) {
                sums[index[entry]] += multiples[entry] * byEntry.data()[entry];
            }
        }
        return sums;
    }
}
