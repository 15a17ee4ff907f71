package dev.polyad.io.internal.tns;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.spi.Parameters;
import dev.polyad.tables.text.CellReader;
import dev.polyad.tables.text.Numerals;
import dev.polyad.tables.text.Row;
import dev.polyad.tables.text.TextOptions;
import dev.polyad.tensor.Memory;
import dev.polyad.tensor.Shape;
import dev.polyad.tensor.SparseTensor;
import java.io.IOException;
import java.io.Writer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Lines of indices and a value, which become a sparse tensor. */
final class Entries {
    private static final int FIRST_CAPACITY = 1 << 10;

    private final int[][] indices;
    private double[] values;
    private int count;

    /** Per mode, the line with the largest index, which is the one to blame if the mode is too short. */
    private final @Nullable Row[] highest;

    private final int[] largest;
    private final BitSet withZero = new BitSet();
    private @Nullable InvalidInputException zero;

    Entries(int order) {
        this(new int[order][0], new double[0], 0);
    }

    /** Takes over the first entries of some arrays. They have no lines to blame, so see {@link #isSound}. */
    Entries(int[][] indices, double[] values, int count) {
        this.indices = indices;
        this.values = values;
        this.count = count;
        highest = new Row[indices.length];
        largest = new int[indices.length];
        for (int mode = 0; mode < indices.length; mode++) {
            int least = 1;
            int most = 0;
            for (int entry = 0; entry < count; entry++) {
                least = Math.min(least, indices[mode][entry]);
                most = Math.max(most, indices[mode][entry]);
            }
            largest[mode] = most;
            withZero.set(mode, least == 0);
        }
    }

    int count() {
        return count;
    }

    /** Whether {@link #finish} will have no line to complain of. */
    boolean isSound(@Nullable Shape declared, Parameters parameters) {
        String choice = parameters.text("index-base");
        int base = choice.equals("0") || !withZero.isEmpty() ? 0 : 1;
        return !(choice.equals("1") && base == 0)
                && (declared == null
                        || IntStream.range(0, largest.length)
                                .allMatch(mode -> largest[mode] - base < declared.size(mode)));
    }

    /** Sorting takes a second copy and some scratch. */
    static void requireRoom(long entries, int order) {
        Memory.require(entries * (order + 4), "a list of " + entries + " entries");
    }

    void add(Row row, CellReader cells) {
        int order = indices.length;
        if (row.size() != order + 1) {
            throw row.error(
                    Math.min(order + 1, row.size()),
                    "expected " + order + " indices and a value, found " + row.size() + " items");
        }
        if (count == values.length) {
            resize(Math.max(FIRST_CAPACITY, 2L * count));
        }
        for (int mode = 0; mode < order; mode++) {
            int index = Lines.integer(row, mode);
            indices[mode][count] = index;
            if (index > largest[mode]) {
                largest[mode] = index;
                highest[mode] = row;
            }
            if (index == 0 && !withZero.get(mode)) {
                withZero.set(mode);
                zero = row.error(mode, "the index 0 cannot occur with --index-base 1");
            }
        }
        values[count++] = cells.value(row, order);
    }

    private void resize(long capacity) {
        requireRoom(capacity, indices.length);
        double[] grown = Memory.doubles(capacity, "the list of entries");
        System.arraycopy(values, 0, grown, 0, count);
        values = grown;
        Arrays.setAll(indices, mode -> Arrays.copyOf(indices[mode], grown.length));
    }

    /** The tensor, of a declared shape or else of the smallest that holds the entries, with the first index of each mode in its provenance. */
    Dataset finish(@Nullable Shape declared, Parameters parameters, Findings.Builder remarks) {
        int[] bases = bases(declared != null, parameters.text("index-base"), remarks);
        if (count < values.length) {
            resize(count);
        }
        int[] sizes = new int[indices.length];
        for (int mode = 0; mode < indices.length; mode++) {
            int base = bases[mode];
            Row row = highest[mode];
            sizes[mode] = largest[mode] + 1 - base;
            if (declared != null && row != null && sizes[mode] > declared.size(mode)) {
                throw row.error(
                        mode, "the index " + largest[mode] + ", counting from " + base + ", is outside " + declared);
            }
            int[] stored = indices[mode];
            for (int entry = 0; entry < stored.length; entry++) {
                stored[entry] -= base;
            }
        }
        Shape shape = declared != null ? declared : Shape.of(sizes);
        SparseTensor tensor = SparseTensor.of(shape, indices, values);
        int repeats = count - tensor.values().length;
        if (repeats > 0 && parameters.text(TextOptions.ABSENT).equals("missing")) {
            throw new InvalidInputException(
                    repeats
                            + " entries repeat a coordinate, but with --absent missing each cell has one value; keep one entry for each, or their mean");
        } else if (repeats > 0) {
            remarks.warn(repeats + " entries repeat a coordinate; their values were added.");
        }
        return Dataset.of(tensor)
                .withProvenance(
                        "indexBase",
                        Arrays.stream(bases).mapToObj(Integer::toString).collect(Collectors.joining(",")));
    }

    /** Without a declared shape each mode has its own base, as in SPLATT, which FROSTT's files are made for. */
    private int[] bases(boolean declared, String choice, Findings.Builder remarks) {
        int[] bases = new int[indices.length];
        if (choice.equals("1") && zero != null) {
            throw zero;
        }
        Arrays.fill(bases, choice.equals("0") || !withZero.isEmpty() ? 0 : 1);
        if (!withZero.isEmpty() && choice.equals(TextOptions.AUTO)) {
            if (declared || withZero.cardinality() == bases.length) {
                remarks.note("The indices count from 0.");
            } else {
                Arrays.setAll(bases, mode -> withZero.get(mode) ? 0 : 1);
                remarks.warn("Only the modes " + withZero + " have an index 0, so the others were counted from 1;"
                        + " --index-base 0 counts all from 0.");
            }
        }
        return bases;
    }

    /** Writes one entry's line. */
    static void write(Writer out, int[] index, double value, Parameters parameters) throws IOException {
        int base = parameters.text("index-base").equals("0") ? 0 : 1;
        for (int i : index) {
            out.write((i + base) + " ");
        }
        out.write(Numerals.format(value) + "\n");
    }
}
