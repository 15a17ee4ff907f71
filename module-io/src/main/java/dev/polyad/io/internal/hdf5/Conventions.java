package dev.polyad.io.internal.hdf5;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Findings;
import dev.polyad.storage.NumberType;
import dev.polyad.storage.StoredValues;
import dev.polyad.tables.text.Numerals;
import dev.polyad.tensor.DenseTensor;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** What the attributes of NetCDF and the CF conventions say of a variable's values: which are missing, and their packing. */
final class Conventions {
    /** What NetCDF leaves in cells that were never written. */
    private static final Map<NumberType, Double> DEFAULT_FILL = Map.of(
            NumberType.INT8,
            -127.0,
            NumberType.UINT8,
            255.0,
            NumberType.INT16,
            -32_767.0,
            NumberType.UINT16,
            65_535.0,
            NumberType.INT32,
            -2_147_483_647.0,
            NumberType.UINT32,
            4_294_967_295.0,
            NumberType.INT64,
            -0x1p63,
            NumberType.UINT64,
            0x1p64,
            NumberType.FLOAT32,
            0x1.ep122,
            NumberType.FLOAT64,
            0x1.ep122);

    private final NumberType type;
    /** What is added to a negative number in a variable that says it is unsigned. */
    private final double wrap;

    private final double[] codes;
    private final double scale;
    private final double offset;
    private final boolean packed;
    private final boolean rangeIsUnpacked;
    private final double least;
    private final double most;

    /** The fill is HDF5's own, for chunks that were never written. */
    Conventions(Attributes attributes, NumberType type, double fill, boolean netCdf) {
        this.type = type;
        boolean whole = type.label().contains("int");
        wrap = whole && attributes.text("_Unsigned").equalsIgnoreCase("true")
                ? Math.scalb(1.0, Byte.SIZE * type.bytes())
                : 0;
        double usual = DEFAULT_FILL.getOrDefault(type, Double.NaN);
        // Bytes have no value to spare, so theirs counts only where the library did fill with it.
        double[] fills = attributes.has("_FillValue") || !netCdf || (type.bytes() == 1 && fill != usual)
                ? attributes.numbers("_FillValue")
                : new double[] {usual};
        codes = DoubleStream.concat(Arrays.stream(fills), Arrays.stream(attributes.numbers("missing_value")))
                .map(this::asStored)
                .toArray();
        scale = single(attributes, "scale_factor", 1);
        offset = single(attributes, "add_offset", 0);
        packed = scale != 1 || offset != 0;
        // A range is in the type of what it limits.
        rangeIsUnpacked = packed
                && whole
                && Stream.of("valid_range", "valid_min", "valid_max").anyMatch(attributes::isReal);
        double[] range = attributes.numbers("valid_range");
        least = limit(range.length == 2 ? range[0] : single(attributes, "valid_min", Double.NEGATIVE_INFINITY));
        most = limit(range.length == 2 ? range[1] : single(attributes, "valid_max", Double.POSITIVE_INFINITY));
    }

    private static double single(Attributes attributes, String name, double usual) {
        double[] numbers = attributes.numbers(name);
        if (numbers.length > 1 || (numbers.length == 1 && Double.isNaN(numbers[0]))) {
            throw new InvalidInputException("its attribute " + name + " is not one number");
        }
        return numbers.length == 0 ? usual : numbers[0];
    }

    private double limit(double given) {
        return rangeIsUnpacked || Double.isInfinite(given) ? given : asStored(given);
    }

    private double asStored(double value) {
        return type == NumberType.FLOAT32 ? (float) value : value < 0 ? value + wrap : value;
    }

    /** What a stored value stands for. */
    double valueOf(double stored) {
        double number = stored < 0 ? stored + wrap : stored;
        for (double code : codes) {
            if (number == code) {
                return Double.NaN;
            }
        }
        double value = packed ? number * scale + offset : number;
        double limited = rangeIsUnpacked ? value : number;
        return limited < least || limited > most ? Double.NaN : value;
    }

    /** Whether a value may become another number, which its type need not hold. */
    boolean changesNumbers() {
        return packed || wrap != 0;
    }

    /** Changes the values in place, and says what was done. */
    void apply(DenseTensor tensor, Findings.Builder remarks) {
        if (codes.length == 0 && !packed && wrap == 0 && Double.isInfinite(least) && Double.isInfinite(most)) {
            return;
        }
        long missing = 0;
        long first = 0;
        for (double[] stretch : StoredValues.of(tensor)) {
            for (int i = 0; i < stretch.length; i++) {
                double value = valueOf(stretch[i]);
                if (value != stretch[i] && !Double.isNaN(stretch[i])) {
                    missing += Double.isNaN(value) ? 1 : 0;
                    tensor.setFlat(first + i, value);
                }
            }
            first += stretch.length;
        }
        if (missing > 0) {
            remarks.note(
                    "Cells that hold the file's fill or missing value, or lie outside its valid range, were read as missing: "
                            + missing + ".");
        }
        if (packed) {
            remarks.note("The values were unpacked: multiplied by " + Numerals.format(scale) + ", and then "
                    + Numerals.format(offset) + " was added.");
        }
    }
}
