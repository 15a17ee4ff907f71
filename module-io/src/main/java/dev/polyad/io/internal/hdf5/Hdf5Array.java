package dev.polyad.io.internal.hdf5;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Dataset;
import dev.polyad.io.internal.array.Layout;
import dev.polyad.io.internal.array.Limits;
import dev.polyad.io.internal.array.Node;
import dev.polyad.io.internal.array.Values;
import dev.polyad.storage.NumberType;
import dev.polyad.tables.text.TextLimits;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Memory;
import dev.polyad.tensor.Shape;
import io.jhdf.HdfFile;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.api.dataset.ContiguousDataset;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.exceptions.HdfException;
import io.jhdf.filter.PipelineFilterWithData;
import io.jhdf.object.datatype.CompoundDataType;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.EnumDataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.datatype.OrderedDataType;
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
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** One HDF5 dataset. jHDF finds and inflates the bytes; they go into the tensor from here, a chunk at a time. */
final class Hdf5Array {
    private static final Set<Integer> COMPRESSION_FILTERS = Set.of(1, 32_000);
    private static final Set<Integer> OTHER_FILTERS = Set.of(2, 3);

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

    Node node() {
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
        if (number.isPresent() && (type instanceof FixedPoint || type instanceof FloatingPoint)) {
            ByteOrder order = ((OrderedDataType) type).getByteOrder();
            return new Node.Numbers(sizes, number.get().label(), () -> Dataset.of(load(number.get(), order)));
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

    private DenseTensor load(NumberType type, ByteOrder order) throws IOException {
        Shape shape = Shape.of(sizes);
        if (stored.isEmpty()) {
            throw new InvalidInputException(stored.getPath() + " has no values in this file");
        }
        if (stored instanceof ChunkedDataset chunked) {
            return chunks(chunked, shape, type, order);
        }
        try (InputStream in = bytes(shape, type)) {
            Layout layout = reversed ? Layout.COLUMN_MAJOR : Layout.ROW_MAJOR;
            return layout.read(shape, Values.from(in, type, order, shape.cells()));
        }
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

    private DenseTensor chunks(ChunkedDataset chunked, Shape shape, NumberType type, ByteOrder order) {
        requireKnownFilters();
        long bytes = (long) ((double) shape.cells() * type.bytes());
        Limits.requireExpansion(file.size(), bytes, stored.getPath());
        int[] listed = stored.getDimensions();
        Shape chunk = Shape.of(chunked.getChunkDimensions());
        Shape grid = Shape.of(IntStream.range(0, listed.length)
                .map(mode -> (listed[mode] - 1) / chunk.size(mode) + 1)
                .toArray());
        Memory.require((long) (shape.cells() + 4.0 * chunk.cells()), stored.getPath());
        double[] values = Memory.doubles(chunk.cells(), "a chunk");
        DenseTensor tensor = DenseTensor.zeros(shape);
        long[] strides = IntStream.range(0, listed.length)
                .mapToLong(mode -> shape.cells(reversed ? listed.length - mode : mode + 1, listed.length))
                .toArray();
        for (long n = 0; n < grid.cells(); n++) {
            int[] position = grid.index(n);
            int[] origin = new int[listed.length];
            Arrays.setAll(origin, mode -> position[mode] * chunk.size(mode));
            decode(chunked, origin, type, order, values);
            new Placement(tensor, listed, strides, chunk, origin, values).copy(0, 0, 0);
        }
        return tensor;
    }

    private void requireKnownFilters() {
        int compressions = 0;
        for (PipelineFilterWithData filter : stored.getFilters()) {
            if (COMPRESSION_FILTERS.contains(filter.getId())
                    ? ++compressions > 1
                    : !OTHER_FILTERS.contains(filter.getId())) {
                throw new InvalidInputException(stored.getPath() + " needs the filter '" + filter.getName()
                        + "'; save it with gzip or LZF alone, or uncompressed");
            }
        }
    }

    private void decode(ChunkedDataset chunked, int[] origin, NumberType type, ByteOrder order, double[] values) {
        try {
            type.decode(ByteBuffer.wrap(chunked.getDecompressedChunk(origin)).order(order), values, 0, values.length);
        } catch (HdfException e) {
            // A chunk that was never written is legal, and jHDF tells it from a damaged one only by this message.
            if (!String.valueOf(e.getMessage()).startsWith("No chunk with offset")) {
                throw e;
            }
            Arrays.fill(values, stored.getFillValue() instanceof Number fill ? fill.doubleValue() : 0);
        }
    }

    /** Where one chunk goes. Chunks at the far edges reach past the tensor. */
    private record Placement(
            DenseTensor tensor, int[] sizes, long[] strides, Shape chunk, int[] origin, double[] values) {
        void copy(int mode, int from, long to) {
            int length = chunk.size(mode);
            for (int i = 0; i < Math.min(length, sizes[mode] - origin[mode]); i++) {
                long cell = to + (origin[mode] + i) * strides[mode];
                if (mode == sizes.length - 1) {
                    tensor.setFlat(cell, values[from * length + i]);
                } else {
                    copy(mode + 1, from * length + i, cell);
                }
            }
        }
    }
}
