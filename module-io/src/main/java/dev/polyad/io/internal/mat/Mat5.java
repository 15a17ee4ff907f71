package dev.polyad.io.internal.mat;

import dev.polyad.InvalidInputException;
import dev.polyad.storage.NumberType;
import java.util.List;

/** The codes of MAT version 5, from MathWorks' "MAT-File Format". */
final class Mat5 {
    static final int HEADER_BYTES = 128;
    static final int TAG_BYTES = 8;

    // Types of element.
    static final int INT8 = 1;
    static final int UINT8 = 2;
    static final int UINT16 = 4;
    static final int INT32 = 5;
    static final int UINT32 = 6;
    static final int DOUBLE = 9;
    static final int MATRIX = 14;
    static final int COMPRESSED = 15;
    static final int UTF8 = 16;
    static final int UTF16 = 17;
    static final int UTF32 = 18;

    // Classes of array.
    static final int CELL_CLASS = 1;
    static final int STRUCT_CLASS = 2;
    static final int OBJECT_CLASS = 3;
    static final int CHAR_CLASS = 4;
    static final int SPARSE_CLASS = 5;
    static final int DOUBLE_CLASS = 6;
    static final int OPAQUE_CLASS = 17;

    /** The numeric classes, from {@link #DOUBLE_CLASS} on. */
    static final List<String> NUMERIC_CLASSES =
            List.of("double", "single", "int8", "uint8", "int16", "uint16", "int32", "uint32", "int64", "uint64");

    static final int COMPLEX_FLAG = 0x800;
    static final int LOGICAL_FLAG = 0x200;

    private Mat5() {}

    static int padding(long bytes) {
        return (int) (-bytes & (TAG_BYTES - 1));
    }

    static NumberType numberType(int element) {
        return switch (element) {
            case INT8 -> NumberType.INT8;
            case UINT8 -> NumberType.UINT8;
            case 3 -> NumberType.INT16;
            case UINT16 -> NumberType.UINT16;
            case INT32 -> NumberType.INT32;
            case UINT32 -> NumberType.UINT32;
            case 7 -> NumberType.FLOAT32;
            case DOUBLE -> NumberType.FLOAT64;
            case 12 -> NumberType.INT64;
            case 13 -> NumberType.UINT64;
            default -> throw new InvalidInputException("the file is damaged: numbers have the unknown type " + element);
        };
    }
}
