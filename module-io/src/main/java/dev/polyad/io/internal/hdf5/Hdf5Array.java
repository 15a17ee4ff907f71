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
import dev.polyad.tensor.Shape;
import io.jhdf.HdfFile;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.api.dataset.ContiguousDataset;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.object.datatype.CompoundDataType;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.EnumDataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.datatype.OrderedDataType;
import io.jhdf.object.message.FillValueMessage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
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
        if (declared instanceof CompoundDataType compound) {
            String members = compound.getMembers().stream()
                    .map(CompoundDataType.CompoundDataMember::getName)
                    .collect(Collectors.joining(","));
            return members.matches("r(eal)?,i(mag)?")
                    ? Node.Refused.complex(sizes)
                    : new Node.Refused(sizes, "records", "holds records; save one field as a plain array");
        }
        DataType type = declared instanceof EnumDataType flags ? flags.getBaseType() : declared;
        String prefix = type instanceof FixedPoint whole ? (whole.isSigned() ? "int" : "uint") : "float";
        Optional<NumberType> number = Arrays.stream(NumberType.values())
                .filter(known -> known.label().equals(prefix + Byte.SIZE * type.getSize()))
                .findFirst();
        if (number.isPresent() && usesEveryBit(type)) {
            ByteOrder order = ((OrderedDataType) type).getByteOrder();
            return new Node.Numbers(sizes, number.get().label(), () -> {
                try {
                    return load(number.get(), order, attributes, netCdf);
                } catch (RuntimeException e) {
                    throw new InvalidInputException(stored.getPath() + " cannot be read: " + Hdf5File.reason(e), e);
                }
            });
        }
        if (sizes.length == 1 && declared.getJavaType() == String.class) {
            return new Node.Text(List.of((String[]) smallData()));
        }
        return new Node.Refused(sizes, "other", "is not of a type that holds real numbers");
    }

    /** Whether numbers are laid out as Java's are. */
    private static boolean usesEveryBit(DataType type) {
        int bits = Byte.SIZE * type.getSize();
        if (type instanceof FloatingPoint real) {
            return real.getBitPrecision() == bits
                    && real.getExponentSize() == Map.of(16, 5, 32, 8).getOrDefault(bits, 11);
        }
        return type instanceof FixedPoint whole && whole.getBitPrecision() == bits;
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

    private Dataset load(NumberType type, ByteOrder order, Attributes attributes, boolean netCdf) throws IOException {
        Shape shape = Shape.of(sizes);
        double fill = fillValue(type, order);
        Conventions conventions = new Conventions(attributes, type, fill, netCdf);
        Findings.Builder remarks = Findings.builder();
        NumberType kept = conventions.changesNumbers() ? NumberType.FLOAT64 : type;
        Loading target;
        if (stored instanceof ChunkedDataset chunked) {
            ChunkedValues chunks =
                    ChunkedValues.read(chunked, file.getHdfBackingStorage(), shape, reversed, type, order, fill, kept);
            target = chunks.target();
            if (chunks.unwrittenCells() == shape.cells()) {
                throw neverWritten();
            }
            if (chunks.unwrittenCells() > 0 && !Double.isNaN(conventions.valueOf(fill))) {
                String value = Numerals.format(conventions.valueOf(fill));
                remarks.warn(chunks.unwrittenCells() + " cells of " + stored.getPath()
                        + " were never written, and have its fill value of " + value
                        + "; if they are gaps, give --missing=" + value + ".");
            }
        } else if (stored.isEmpty()) {
            throw neverWritten();
        } else {
            try (InputStream in = Transfer.counted(bytes(shape, type))) {
                target = (reversed ? Layout.COLUMN_MAJOR : Layout.ROW_MAJOR)
                        .fill(Loading.of(shape, kept), Values.from(in, type, order, shape.cells()));
            }
        }
        conventions.apply(target.tensor(), remarks);
        return Dataset.of(target.finish()).withFindings(remarks.build());
    }

    private static InvalidInputException neverWritten() {
        return new InvalidInputException("it has no values in this file");
    }

    /** jHDF's own method takes no account of the byte order. */
    private double fillValue(NumberType type, ByteOrder order) {
        double[] fill = new double[1];
        for (FillValueMessage message : ((DatasetBase) stored).getHeader().getMessagesOfType(FillValueMessage.class)) {
            if (message.isFillValueDefined()) {
                type.decode(message.getFillValue().slice().order(order), fill, 0, 1);
            }
        }
        return fill[0];
    }

    private InputStream bytes(Shape shape, NumberType type) throws IOException {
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
