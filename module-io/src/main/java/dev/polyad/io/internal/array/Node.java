package dev.polyad.io.internal.array;

import dev.polyad.data.Dataset;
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

    /** Real numbers; the type is for listings. */
    record Numbers(int[] sizes, String type, Loader loader) implements Node {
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

        /** An array of complex numbers. */
        public static Refused complex(int[] sizes) {
            return new Refused(sizes, "complex", "is complex, and only real data can be decomposed");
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
        if (node instanceof Numbers numbers) {
            return numbers.sizes();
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
