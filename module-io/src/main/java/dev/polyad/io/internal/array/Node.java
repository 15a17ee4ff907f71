package dev.polyad.io.internal.array;

import dev.polyad.data.Dataset;
import dev.polyad.tensor.ComplexTensor;
import dev.polyad.tensor.DenseTensor;
import dev.polyad.tensor.Tensor;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One thing in a file of several arrays. Numbers stay in the file until they are asked for. */
public sealed interface Node {
    /** Reads an array's values. */
    interface Loader {
        Dataset load() throws IOException;
    }

    /** Real or complex numbers. */
    sealed interface Array extends Node {
        /** The length of each mode. */
        int[] sizes();

        /** For listings. */
        String type();

        /** What reads the values. */
        Loader loader();

        /** The same array, read another way. */
        default Array readBy(String type, Loader loader) {
            return this instanceof Complex ? new Complex(sizes(), type, loader) : new Numbers(sizes(), type, loader);
        }

        /** The values as complex numbers; real ones are widened. */
        default ComplexTensor complex() throws IOException {
            Tensor values = loader().load().tensor();
            return values instanceof ComplexTensor complex
                    ? complex
                    : ComplexTensor.of(values.toDense(), DenseTensor.zeros(values.shape()));
        }

        /** Numbers of either kind that are in memory already. */
        static Array of(Tensor tensor) {
            return tensor instanceof ComplexTensor
                    ? new Complex(tensor.shape().sizes(), "complex128", () -> Dataset.of(tensor))
                    : Numbers.of(tensor, "float64");
        }
    }

    /** Complex numbers. Their faults show only on loading, so that a damaged array does not hide the real ones beside it. */
    record Complex(int[] sizes, String type, Loader loader) implements Array {}

    /** Real numbers. */
    record Numbers(int[] sizes, String type, Loader loader) implements Array {
        /** Numbers that are in memory already. */
        public static Numbers of(Tensor tensor, String type) {
            return new Numbers(tensor.shape().sizes(), type, () -> Dataset.of(tensor));
        }

        /** The values, dense and without labels. */
        public DenseTensor dense() throws IOException {
            return loader.load().tensor().toDense();
        }
    }

    /** A list of strings. */
    record Text(List<String> lines) implements Node {}

    /** Named parts: a struct, a group, or an object, which has a class name. */
    record Group(String className, Map<String, Node> fields) implements Node {}

    /** A cell array, first index fastest. */
    record Cells(int[] sizes, List<Node> items) implements Node {}

    /** Something that cannot be a tensor. The reason completes a sentence that starts with its name. */
    record Refused(int[] sizes, String type, String reason) implements Node {
        static final String UNREADABLE = "unreadable";

        /** A sparse array of complex numbers. */
        public static Refused complexSparse(int[] sizes) {
            return new Refused(
                    sizes,
                    "complex sparse",
                    "is complex and sparse, and complex data must be dense; save it as a full array");
        }

        /** Something of which not even the sizes could be read. */
        public static Refused unreadable(String cause) {
            return new Refused(new int[0], UNREADABLE, "cannot be read: " + cause);
        }

        /** An array with no cells. */
        public static Refused empty() {
            return new Refused(new int[0], "empty", "is empty");
        }
    }

    /** The sizes of an array; none for anything else. */
    static int[] sizesOf(@Nullable Node node) {
        if (node instanceof Array array) {
            return array.sizes();
        }
        return node instanceof Refused refused ? refused.sizes() : new int[0];
    }

    /** The strings of a text array or of a cell array of single strings; otherwise none. */
    static List<String> textOf(@Nullable Node node) {
        if (node instanceof Cells cells) {
            List<String> lines = new ArrayList<>();
            for (Node item : cells.items()) {
                if (!(item instanceof Text text) || text.lines().size() > 1) {
                    return List.of();
                }
                lines.add(String.join("", text.lines()));
            }
            return lines;
        }
        return node instanceof Text text ? text.lines() : List.of();
    }
}
