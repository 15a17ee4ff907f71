package dev.polyad.sopd.internal;

import dev.polyad.InvalidInputException;
import dev.polyad.Rank;
import dev.polyad.data.Dataset;
import dev.polyad.data.Table;
import dev.polyad.spi.FitContext;
import dev.polyad.spi.Parameters;
import dev.polyad.tensor.Matrix;
import dev.polyad.tensor.Shape;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The modes of a tensor in groups that share a factor. A free mode is a group of its own. Immutable. */
final class Symmetry {
    static final String SETTING = "symmetric";
    private static final String TABLE = "Modes that share a factor";

    /** For each mode, the first mode of its group. */
    private final int[] leaders;

    private final List<int[]> groups;

    Symmetry(int[] leaders) {
        this.leaders = leaders.clone();
        groups = Arrays.stream(leaders)
                .distinct()
                .mapToObj(leader -> IntStream.range(0, leaders.length)
                        .filter(mode -> leaders[mode] == leader)
                        .toArray())
                .toList();
    }

    static Symmetry none(int order) {
        return new Symmetry(IntStream.range(0, order).toArray());
    }

    /** Reads groups such as {@code 0,2;1,3}. */
    static Symmetry parse(String text, Shape shape) {
        int[] leaders = IntStream.range(0, shape.order()).toArray();
        Set<Integer> seen = new HashSet<>();
        for (String group : text.replace(" ", "").split(";", -1)) {
            if (!group.matches("\\d{1,9}(,\\d{1,9})+")) {
                throw new InvalidInputException(
                        "symmetric modes '" + group + "' are not two or more mode numbers, such as 0,1");
            }
            int[] modes = Arrays.stream(group.split(","))
                    .mapToInt(Integer::parseInt)
                    .sorted()
                    .toArray();
            for (int mode : modes) {
                if (shape.size(mode) != shape.size(modes[0])) {
                    throw new InvalidInputException(
                            "modes " + modes[0] + " and " + mode + " cannot be symmetric: their sizes are "
                                    + shape.size(modes[0]) + " and " + shape.size(mode));
                }
                if (!seen.add(mode)) {
                    throw new InvalidInputException(
                            "mode " + mode + " is named twice in the symmetric modes '" + text + "'");
                }
                leaders[mode] = modes[0];
            }
        }
        return new Symmetry(leaders);
    }

    /** The symmetry of a fit: the one that was asked for, or else the one that the family found in the data. */
    static Symmetry of(FitContext context) {
        return of(context.data(), context.familyParameters());
    }

    static Symmetry of(Dataset data, Parameters parameters) {
        if (parameters.isGiven(SETTING)) {
            return parse(parameters.text(SETTING), data.shape());
        }
        return data.findings().tables().stream()
                .filter(table -> table.title().equals(TABLE))
                .reduce((earlier, later) -> later)
                .map(table -> parse(table.columns().get(0).text(0), data.shape()))
                .orElseThrow(() -> new InvalidInputException("a nested sopd fit needs the setting " + SETTING));
    }

    /** Records a detected symmetry, for the user and for {@link #of}. */
    Table asTable() {
        return Table.titled(TABLE).column(SETTING, List.of(toString()));
    }

    int order() {
        return leaders.length;
    }

    /** The groups, by their first mode. */
    List<int[]> groups() {
        return groups;
    }

    int leader(int mode) {
        return leaders[mode];
    }

    boolean isTrivial() {
        return groups.size() == leaders.length;
    }

    /** The modes outside a group. */
    int[] others(int[] group) {
        return IntStream.range(0, order())
                .filter(mode -> leaders[mode] != group[0])
                .toArray();
    }

    /** One factor per mode, from one per group. Modes of a group get the same object. */
    Matrix[] expand(Matrix[] perGroup) {
        Matrix[] factors = new Matrix[order()];
        for (int g = 0; g < groups.size(); g++) {
            for (int mode : groups.get(g)) {
                factors[mode] = perGroup[g];
            }
        }
        return factors;
    }

    /** A term, such as {@code a∘b∘a∘b}. */
    String pattern() {
        List<Integer> distinct = groups.stream().map(group -> group[0]).toList();
        return Arrays.stream(leaders)
                .mapToObj(leader -> Character.toString('a' + distinct.indexOf(leader)))
                .collect(Collectors.joining("∘"));
    }

    /** The form that {@link #parse} reads. */
    @Override
    public String toString() {
        return groups.stream()
                .filter(group -> group.length > 1)
                .map(group -> Rank.of(group).toString())
                .collect(Collectors.joining(";"));
    }
}
