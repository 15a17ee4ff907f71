package dev.polyad.receptor.internal.input;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** Finds names as people spell them, and lists them in messages. */
public final class Names {
    private static final int NAMES_IN_MESSAGE = 5;

    private Names() {}

    /** The label that is this name, or else the only one that is but for its letter case and a unit after it. */
    public static OptionalInt find(String name, List<String> labels) {
        if (labels.contains(name)) {
            return OptionalInt.of(labels.indexOf(name));
        }
        String bare = Units.without(name);
        int[] alike = IntStream.range(0, labels.size())
                .filter(i -> Units.without(labels.get(i)).equalsIgnoreCase(bare))
                .toArray();
        return alike.length == 1
                ? OptionalInt.of(alike[0])
                : Arrays.stream(alike)
                        .filter(i -> Units.without(labels.get(i)).equals(bare))
                        .findFirst();
    }

    /** The first few. */
    public static String some(List<String> items) {
        return String.join(
                        items.stream().anyMatch(item -> item.contains(",")) ? "; " : ", ",
                        items.subList(0, Math.min(NAMES_IN_MESSAGE, items.size())))
                + (items.size() > NAMES_IN_MESSAGE ? " and " + (items.size() - NAMES_IN_MESSAGE) + " more" : "");
    }
}
