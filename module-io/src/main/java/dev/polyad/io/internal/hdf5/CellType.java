package dev.polyad.io.internal.hdf5;

import dev.polyad.storage.NumberType;
import io.jhdf.object.datatype.CompoundDataType;
import io.jhdf.object.datatype.CompoundDataType.CompoundDataMember;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.EnumDataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.datatype.OrderedDataType;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** How one cell of a dataset is stored: as a number, or as a compound of a real and an imaginary part. */
record CellType(int bytes, List<Part> parts) {
    /** One number of a cell, from a byte of it on. */
    record Part(NumberType type, ByteOrder order, int offset) {}

    /** Nothing for a type that holds neither a real nor a complex number. */
    static Optional<CellType> of(DataType declared) {
        if (!(declared instanceof CompoundDataType compound)) {
            DataType type = declared instanceof EnumDataType flags ? flags.getBaseType() : declared;
            return part(type, 0).map(part -> new CellType(part.type().bytes(), List.of(part)));
        }
        List<Part> parts = Stream.of("r|re|real", "i|im|imag|imaginary")
                .flatMap(names -> member(compound, names).stream())
                .filter(part -> part.offset() >= 0
                        && part.offset() <= compound.getSize() - part.type().bytes())
                .toList();
        return parts.size() == 2 && compound.getMembers().size() == 2
                ? Optional.of(new CellType(compound.getSize(), parts))
                : Optional.empty();
    }

    private static Optional<Part> member(CompoundDataType compound, String names) {
        return compound.getMembers().stream()
                .filter(member -> member.getName().toLowerCase(Locale.ROOT).matches(names) && isScalar(member))
                .findFirst()
                .flatMap(member -> part(member.getDataType(), member.getOffset()));
    }

    private static boolean isScalar(CompoundDataMember member) {
        return member.getDimensionSize() == null
                || Arrays.stream(member.getDimensionSize()).allMatch(size -> size <= 1);
    }

    private static Optional<Part> part(DataType type, int offset) {
        String prefix = type instanceof FixedPoint whole ? (whole.isSigned() ? "int" : "uint") : "float";
        return Arrays.stream(NumberType.values())
                .filter(known -> known.label().equals(prefix + Byte.SIZE * type.getSize()) && usesEveryBit(type))
                .findFirst()
                .map(known -> new Part(known, ((OrderedDataType) type).getByteOrder(), offset));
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

    boolean isComplex() {
        return parts.size() == 2;
    }

    /** A type that holds the values of every part. */
    NumberType widest() {
        NumberType first = parts.get(0).type();
        return parts.stream().allMatch(part -> part.type() == first) ? first : NumberType.FLOAT64;
    }

    /** Its name in listings, which is NumPy's where there is one. */
    String label() {
        NumberType type = widest();
        if (!isComplex()) {
            return type.label();
        }
        return type.label().startsWith("float") ? "complex" + 2 * Byte.SIZE * type.bytes() : "complex " + type.label();
    }

    /** The numbers of the first cell of a buffer. */
    double[] first(ByteBuffer stored) {
        double[] numbers = new double[parts.size()];
        decode(stored.slice(), numbers, 0, numbers.length);
        return numbers;
    }

    /** Converts the first cells of a buffer into so many numbers, each real part before its imaginary part. */
    void decode(ByteBuffer stored, double[] into, int at, int count) {
        Part real = parts.get(0);
        int width = real.type().bytes();
        if (!isComplex() || (bytes == 2 * width && parts.get(1).equals(new Part(real.type(), real.order(), width)))) {
            real.type().decode(stored.order(real.order()), into, at, count);
            return;
        }
        for (int i = 0; i < count; i++) {
            Part part = parts.get(i % 2);
            ByteBuffer number =
                    stored.slice(i / 2 * bytes + part.offset(), part.type().bytes());
            part.type().decode(number.order(part.order()), into, at + i, 1);
        }
    }
}
