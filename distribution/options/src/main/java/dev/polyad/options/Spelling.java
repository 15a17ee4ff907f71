package dev.polyad.options;

import java.util.Collection;
import java.util.Comparator;
import java.util.stream.IntStream;

/** Finds the word that a mistyped one was meant to be. */
public final class Spelling {
    private static final int MOST_EDITS = 2;

    private Spelling() {}

    /** A clause to append to a message, or nothing if no known word is close. */
    public static String suggest(String typed, Collection<String> known) {
        return known.stream()
                .filter(word -> distance(typed, word) <= MOST_EDITS || (word.length() > 4 && typed.startsWith(word)))
                .min(Comparator.comparingInt(word -> distance(typed, word)))
                .map(word -> " (did you mean '" + word + "'?)")
                .orElse("");
    }

    /** Levenshtein's distance. */
    private static int distance(String first, String second) {
        int[] row = IntStream.rangeClosed(0, second.length()).toArray();
        for (int i = 0; i < first.length(); i++) {
            int diagonal = row[0]++;
            for (int j = 0; j < second.length(); j++) {
                int replaced = diagonal + (first.charAt(i) == second.charAt(j) ? 0 : 1);
                diagonal = row[j + 1];
                row[j + 1] = Math.min(replaced, Math.min(row[j], row[j + 1]) + 1);
            }
        }
        return row[second.length()];
    }
}
