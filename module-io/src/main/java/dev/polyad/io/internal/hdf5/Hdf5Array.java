package dev.polyad.io.internal.hdf5;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.io.internal.array.Layout;
import dev.polyad.io.internal.array.Limits;
import dev.polyad.io.internal.array.Node;
import dev.polyad.io.internal.array.Values;
import dev.polyad.storage.Loading;
import dev.polyad.storage.NumberType;
import dev.polyad.storage.Transfer;
import dev.polyad.tables.text.Numerals;
import dev.polyad.tables.text.TextLimits;
import dev.polyad.tensor.ComplexTensor;
import dev.polyad.tensor.Shape;
import io.jhdf.HdfFile;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.api.dataset.ContiguousDataset;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.object.datatype.CompoundDataType;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.message.FillValueMessage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** One HDF5 dataset. Its values go into the tensor with no second copy. */
final class Hdf5Array {

    private final HdfFile file;
    private final io.jhdf.api.Dataset stored;
    private final boolean reversed;
    private final int[] sizes;

    /** MATLAB keeps its column-major order by listing the modes in reverse. */
    Hdf5Array(HdfFile file, io.jhdf.api.Dataset stored, boolean reversed) {
        this.file = file;
        this.stored = stored;
        this.reversed = reversed;
        int[] listed = stored.getDimensions();
        sizes = listed.length == 0 ? new int[] {stored.isEmpty() ? 0 : 1} : inTensorOrder(listed);
    }

    private int[] inTensorOrder(int[] listed) {
        return IntStream.range(0, listed.length)
                .map(i -> listed[reversed ? listed.length - 1 - i : i])
                .toArray();
    }

    int[] sizes() {
        return sizes;
    }

    /** The array, with its values as its attributes say they are to be taken. */
    Node node(Attributes attributes, boolean netCdf) {
        DataType declared = stored.getDataType();
        CellType type = CellType.of(declared).orElse(null);
        if (type != null) {
            Node.Loader loader = () -> {
                try {
                    return type.isComplex() ? loadComplex(type, attributes) : loadReal(type, attributes, netCdf);
                } catch (RuntimeException e) {
                    throw new InvalidInputException(stored.getPath() + " cannot be read: " + Hdf5File.reason(e), e);
                }
            };
            return type.isComplex()
                    ? new Node.Complex(sizes, type.label(), loader)
                    : new Node.Numbers(sizes, type.label(), loader);
        }
        if (declared instanceof CompoundDataType) {
            return new Node.Refused(sizes, "records", "holds records; save one field as a plain array");
        }
        if (sizes.length == 1 && declared.getJavaType() == String.class) {
            return new Node.Text(List.of((String[]) smallData()));
        }
        return new Node.Refused(sizes, "other", "is not of a type that holds real numbers");
    }

    /** Strings or references, as jHDF decodes them. */
    Object smallData() {
        requireSmall();
        Object data = stored.isScalar() ? stored.getData() : stored.getDataFlat();
        return data instanceof String one ? new String[] {one} : data;
    }

    /** A MATLAB character array. */
    String characters() {
        requireSmall();
        return StandardCharsets.UTF_16LE
                .decode(((DatasetBase) stored).getDataBuffer())
                .toString();
    }

    private void requireSmall() {
        Limits.requireExpansion(file.size(), stored.getSizeInBytes(), stored.getPath());
        TextLimits.require(stored.getSize(), stored.getSizeInBytes(), stored.getPath());
    }

    private Dataset loadReal(CellType type, Attributes attributes, boolean netCdf) throws IOException {
        double fill = fillValue(type)[0];
        Conventions conventions = new Conventions(attributes, type.widest(), fill, netCdf);
        Findings.Builder remarks = Findings.builder();
        Loading target = load(type, conventions.changesNumbers() ? NumberType.FLOAT64 : type.widest(), unwritten -> {
            if (!Double.isNaN(conventions.valueOf(fill))) {
                String value = Numerals.format(conventions.valueOf(fill));
                remarks.warn(unwritten + value + "; if they are gaps, give --missing=" + value + ".");
            }
        });
        conventions.apply(target.tensor(), remarks);
        return Dataset.of(target.finish()).withFindings(remarks.build());
    }

    private Dataset loadComplex(CellType type, Attributes attributes) throws IOException {
        double[] fill = fillValue(type);
        ComplexConventions conventions = new ComplexConventions(attributes, type);
        Findings.Builder remarks = Findings.builder();
        Loading target = load(type, type.widest(), unwritten -> {
            if (!conventions.isMissing(fill[0], fill[1])) {
                remarks.warn(unwritten + Numerals.format(fill[0]) + (fill[1] < 0 ? "-" : "+")
                        + Numerals.format(Math.abs(fill[1])) + "i; if they are gaps, write NaN into them.");
            }
        });
        conventions.apply(target.tensor(), remarks);
        return Dataset.of(ComplexTensor.ofParts(target.finish())).withFindings(remarks.build());
    }

    /** The stored numbers. If some were never written, the last argument gets a sentence that lacks only their value. */
    private Loading load(CellType type, NumberType kept, Consumer<String> unwritten) throws IOException {
        Shape shape = Shape.of(sizes);
        Shape numbers = type.isComplex() ? ComplexTensor.shapeOfParts(shape) : shape;
        if (stored instanceof ChunkedDataset chunked) {
            ChunkedValues chunks = ChunkedValues.read(
                    chunked, file.getHdfBackingStorage(), numbers, reversed, type, fillValue(type), kept);
            if (chunks.unwrittenCells() == shape.cells()) {
                throw neverWritten();
            }
            if (chunks.unwrittenCells() > 0) {
                unwritten.accept(chunks.unwrittenCells() + " cells of " + stored.getPath()
                        + " were never written, and have its fill value of ");
            }
            return chunks.target();
        }
        if (stored.isEmpty()) {
            throw neverWritten();
        }
        try (InputStream in = Transfer.counted(bytes(shape, type))) {
            Layout layout = reversed ? Layout.COLUMN_MAJOR : Layout.ROW_MAJOR;
            Loading target = Loading.of(numbers, kept);
            Values values = Values.from(in, type.bytes(), type.parts().size(), type::decode, shape.cells());
            return type.isComplex() ? layout.fillPairs(target, values) : layout.fill(target, values);
        }
    }

    private static InvalidInputException neverWritten() {
        return new InvalidInputException("it has no values in this file");
    }

    /** jHDF's own method takes no account of the byte order. */
    private double[] fillValue(CellType type) {
        double[] fill = new double[type.parts().size()];
        for (FillValueMessage message : ((DatasetBase) stored).getHeader().getMessagesOfType(FillValueMessage.class)) {
            if (message.isFillValueDefined()) {
                fill = type.first(message.getFillValue());
            }
        }
        return fill;
    }

    private InputStream bytes(Shape shape, CellType type) throws IOException {
        if (stored instanceof ContiguousDataset contiguous) {
            long start = file.getUserBlockSize() + contiguous.getDataAddress();
            Limits.requireStored(shape.cells(), type.bytes(), Math.max(0, file.size() - start), stored.getPath());
            return Channels.newInputStream(
                    Files.newByteChannel(file.getFileAsPath()).position(start));
        }
        ByteBuffer compact = ((DatasetBase) stored).getDataBuffer();
        byte[] bytes = new byte[compact.remaining()];
        compact.get(bytes);
        Limits.requireStored(shape.cells(), type.bytes(), bytes.length, stored.getPath());
        return new ByteArrayInputStream(bytes);
    }
}
