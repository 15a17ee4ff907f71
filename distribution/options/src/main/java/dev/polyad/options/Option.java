package dev.polyad.options;

import java.util.List;

/**
 * One option of a command.
 *
 * @param name without its dashes
 * @param label stands for its value in the help; empty for a flag
 * @param candidates values that a shell can complete
 * @param section the heading that it stands under in the help
 */
public record Option(
        String name, String label, boolean repeatable, List<String> candidates, String meaning, String section) {
    /** Whether it takes no value. */
    public boolean isFlag() {
        return label.isEmpty();
    }

    /** As it is typed, such as {@code --rank R}. */
    public String term() {
        return ("--" + name + " " + label).strip();
    }
}
