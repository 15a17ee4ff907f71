package dev.polyad.storage;

import dev.polyad.InvalidInputException;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Memory;
import dev.polyad.tensor.Shape;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/** A dense tensor that a reader is filling with numbers of one type, in the form that suits that type and the heap. */
public final class Loading {
    /** Smaller tensors are always doubles: they gain little from being narrow. */
    private static final long FEWEST_PACKED = 1 << 23;

    /** Smaller tensors are never left on disk. */
    private static final long FEWEST_MAPPED = 1 << 20;

    /** A tensor stays on disk unless the heap has room for this many times its size. */
    private static final double HEAP_FACTOR = 1.15;

    /** Narrow values need more beside them, as work space is in doubles. */
    private static final double NARROW_HEAP_FACTOR = 1.3;

    private final DenseTensor tensor;
    private final NumberType type;
    private final @Nullable PackedValues packed;

    private Loading(DenseTensor tensor, NumberType type) {
        this.tensor = tensor;
        this.type = type;
        packed = PackedValues.of(tensor).orElse(null);
    }

    private Loading(Shape shape, NumberType type, ValueStore store) {
        this(new PackedValues(shape, store, null).tensor(), type);
    }

    /** In the heap, to be filled through {@link #tensor}. */
    public static Loading of(Shape shape, NumberType type) {
        return isNarrowBetter(shape, type, Float.BYTES)
                ? new Loading(shape, type, FloatStore.zeros(shape.cells()))
                : new Loading(DenseTensor.zeros(shape), type);
    }

    /** In the heap, to be filled through {@link #put}, which keeps integers at their own width. */
    public static Loading ofStored(Shape shape, NumberType type, ByteOrder order) {
        return type.bytes() < Float.BYTES && isNarrowBetter(shape, type, type.bytes())
                ? new Loading(shape, type, ByteStore.inHeap(shape.cells(), type, order))
                : of(shape, type);
    }

    /** Widening holds both forms for a moment, so where only doubles alone would fit, they are taken from the start. */
    private static boolean isNarrowBetter(Shape shape, NumberType type, int bytes) {
        return type.fitsFloat()
                && shape.cells() >= FEWEST_PACKED
                && (fits(shape, Double.BYTES + bytes) || (!fits(shape, Double.BYTES) && fits(shape, bytes)));
    }

    /** Whether a tensor is better left on disk than held in the heap, where a narrow one would take so many bytes a cell. */
    public static boolean exceedsHeap(Shape shape, NumberType type, int narrowBytes) {
        return shape.cells() >= FEWEST_MAPPED
                && !(isNarrowBetter(shape, type, narrowBytes)
                        ? fits(shape, NARROW_HEAP_FACTOR * narrowBytes)
                        : fits(shape, HEAP_FACTOR * Double.BYTES));
    }

    private static boolean fits(Shape shape, double bytesPerCell) {
        try {
            Memory.require((long) (shape.cells() * bytesPerCell / Double.BYTES), "a tensor");
            return true;
        } catch (InvalidInputException noRoom) {
            return false;
        }
    }

    /** The row-major values that a file holds from a byte on, left where they are. */
    public static DenseTensor mapped(Path path, long start, Shape shape, NumberType type, ByteOrder order)
            throws IOException {
        MappedFile state = MappedFile.of(path);
        try (FileChannel file = FileChannel.open(path)) {
            ValueStore store = ByteStore.mapped(file, FileChannel.MapMode.READ_ONLY, start, shape.cells(), type, order);
            return new Loading(new PackedValues(shape, store, state).tensor(), type).finish();
        }
    }

    /** In a temporary file that goes with the tensor, to be filled through {@link #tensor}. */
    public static Loading onDisk(Shape shape, NumberType type) throws IOException {
        NumberType kept = type.fitsFloat() ? NumberType.FLOAT32 : NumberType.FLOAT64;
        Path folder = Path.of(System.getProperty("java.io.tmpdir"));
        if (shape.cells() > Files.getFileStore(folder).getUsableSpace() / 2 / kept.bytes()) {
            throw new InvalidInputException("a " + shape
                    + " tensor is too large for the Java heap (-Xmx), and a reordered copy would take more than half of the room that is left in "
                    + folder + "; save it in C order, or give another folder with -Djava.io.tmpdir");
        }
        Path path = Files.createTempFile(folder, "polyad-", ".values");
        MappedFile state = MappedFile.of(path);
        try (FileChannel file = FileChannel.open(
                path, StandardOpenOption.READ, StandardOpenOption.WRITE, StandardOpenOption.DELETE_ON_CLOSE)) {
            ValueStore store = ByteStore.mapped(
                    file, FileChannel.MapMode.READ_WRITE, 0, shape.cells(), kept, ByteOrder.nativeOrder());
            return new Loading(new PackedValues(shape, store, state).tensor(), type);
        }
    }

    /** The tensor, which until {@link #finish} takes values of the type through its {@code setFlat} and {@code write}. */
    public DenseTensor tensor() {
        return tensor;
    }

    /** The most cells from a row-major position on that one {@link #put} can take. */
    public static int longestRun(long cell) {
        return ValueStore.SEGMENT - ValueStore.indexOf(cell);
    }

    /** Takes the first numbers of a buffer. Threads may fill different cells at once. */
    public void put(long cell, ByteBuffer stored, int count) {
        if (packed == null) {
            type.decode(stored, tensor.blockAt(cell), tensor.indexInBlock(cell), count);
        } else {
            packed.put(cell, stored, count);
        }
    }

    /** The tensor, for any use. */
    public DenseTensor finish() {
        if (packed != null) {
            packed.finishLoading();
        }
        return tensor;
    }
}
