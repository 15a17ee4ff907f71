package dev.polyad.io.internal.array;

import dev.polyad.AmbiguousFileException;
import dev.polyad.InvalidInputException;
import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Parameters;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The arrays of a file by their full names, and the choice of the one that is the data. */
public final class Catalog {
    private static final int NAMES_IN_MESSAGE = 12;
    private static final int LEAST_TENSOR_ORDER = 3;

    private final Map<String, Node> entries = new LinkedHashMap<>();
    private final char separator;

    /** Lists a file's top-level names and all below them, joined by a separator. */
    public Catalog(Map<String, Node> top, char separator) {
        this.separator = separator;
        top.forEach(this::add);
    }

    /** The parameter that names an array. */
    public static Parameter parameter() {
        return Parameter.of("var", Parameter.Type.TEXT, "which array of a .mat, .npz, .h5 or .nc file");
    }

    private void add(String name, Node stored) {
        Node node = stored instanceof Node.Group group ? Toolboxes.asArray(group) : stored;
        if (node instanceof Node.Group group) {
            group.fields().forEach((field, value) -> add(name + separator + field, value));
        } else if (node instanceof Node.Cells cells && Node.textOf(cells).isEmpty()) {
            for (int i = 0; i < cells.items().size(); i++) {
                add(name + "{" + (i + 1) + "}", cells.items().get(i));
            }
        } else {
            entries.put(name, node);
        }
    }

    /** A description of each array by its name. */
    public Map<String, String> contents() {
        Map<String, String> contents = new LinkedHashMap<>();
        entries.forEach((name, node) -> contents.put(name, describe(node)));
        return contents;
    }

    private static String describe(@Nullable Node node) {
        String sizes =
                Arrays.stream(Node.sizesOf(node)).mapToObj(Integer::toString).collect(Collectors.joining("x"));
        if (node instanceof Node.Array array) {
            return sizes + " " + array.type();
        }
        return node instanceof Node.Refused refused ? (sizes + " " + refused.type()).strip() : "text";
    }

    /** Reads the array that {@code var} names, or else the only one that can be meant, with its labels. */
    public Dataset read(Parameters parameters) throws IOException {
        String name = choose(parameters.isGiven("var") ? named(parameters.text("var")) : entries.keySet());
        Dataset data = array("'" + name + "'", entries.get(name)).loader().load();
        if (!parameters.isGiven("var")) {
            data = data.withFindings(passedOver(name));
        }
        if (!data.axes().stream().allMatch(Axis.plain()::equals)) {
            return data;
        }
        Map<String, Node> others = new LinkedHashMap<>(entries);
        others.remove(name);
        Dataset labelled = isDreemData(name)
                ? data.withAxes(dreemAxes(name, data.shape().size(0)))
                : AxisVectors.label(data, others);
        return AxisVectors.withProvenance(labelled, others);
    }

    /** Names the arrays that were skipped as unreadable or complex, since one of them may be the data. */
    private Findings passedOver(String chosen) {
        Findings.Builder remarks = Findings.builder();
        unreadable()
                .findFirst()
                .ifPresent(fault -> remarks.warn(
                        "'" + chosen + "' was taken for the data, but " + fault + "; --var settles which is meant."));
        List<String> complex = entries.keySet().stream()
                .filter(name -> entries.get(name) instanceof Node.Complex && !AxisVectors.isAxis(name))
                .toList();
        if (!complex.isEmpty() && entries.get(chosen) instanceof Node.Numbers) {
            remarks.note("'" + chosen + "' was taken for the data. The file also holds complex numbers, which --var"
                    + " can choose: " + list(complex) + ".");
        }
        return remarks.build();
    }

    private Stream<String> unreadable() {
        return entries.entrySet().stream()
                .flatMap(entry -> entry.getValue() instanceof Node.Refused refused
                                && refused.type().equals(Node.Refused.UNREADABLE)
                        ? Stream.of("'" + entry.getKey() + "' " + refused.reason())
                        : Stream.empty());
    }

    /** Whether an array is the {@code X} of a drEEM struct: sample x emission x excitation, beside {@code Em} and {@code Ex}. */
    private boolean isDreemData(String name) {
        int[] sizes = Node.sizesOf(entries.get(name));
        return name.endsWith(separator + "X")
                && sizes.length == LEAST_TENSOR_ORDER
                && length(sibling(name, "Em")) == sizes[1]
                && length(sibling(name, "Ex")) == sizes[2];
    }

    private static long length(@Nullable Node vector) {
        return vector instanceof Node.Numbers numbers ? Limits.cells(numbers.sizes()) : 0;
    }

    private @Nullable Node sibling(String data, String field) {
        return entries.get(data.substring(0, data.length() - 1) + field);
    }

    private List<Axis> dreemAxes(String name, int samples) throws IOException {
        int[] sizes = Node.sizesOf(entries.get(name));
        List<String> files = AxisVectors.labels(sibling(name, "filelist"), samples);
        return List.of(
                Axis.of(
                        "sample",
                        files.isEmpty()
                                ? AxisVectors.labels(sibling(name, "i"), samples)
                                : files.stream().map(String::strip).toList()),
                AxisVectors.spectral(Axis.of("Em", AxisVectors.labels(sibling(name, "Em"), sizes[1]))),
                AxisVectors.spectral(Axis.of("Ex", AxisVectors.labels(sibling(name, "Ex"), sizes[2]))));
    }

    /** A node that must be real numbers; the subject names it in a refusal. */
    public static Node.Numbers numbers(String subject, @Nullable Node node) {
        if (array(subject, node) instanceof Node.Numbers numbers) {
            return numbers;
        }
        throw new InvalidInputException(subject + " is complex, where real numbers are needed");
    }

    /** A node that must be real or complex numbers; the subject names it in a refusal. */
    public static Node.Array array(String subject, @Nullable Node node) {
        if (node instanceof Node.Array array) {
            return array;
        }
        String reason = node == null ? "is missing" : "does not hold numbers";
        throw new InvalidInputException(
                subject + " " + (node instanceof Node.Refused refused ? refused.reason() : reason));
    }

    /** The array of this name, or else those inside it, or else those that end in it. */
    private List<String> named(String typed) {
        String wanted = dotted(typed);
        List<Predicate<String>> readings = List.of(
                wanted::equals,
                name -> wanted.equals(name + ".data"),
                name -> name.startsWith(wanted + ".") || name.startsWith(wanted + "{"),
                name -> name.endsWith("." + wanted));
        for (Predicate<String> reading : readings) {
            List<String> found = entries.keySet().stream()
                    .filter(name -> reading.test(dotted(name)))
                    .toList();
            if (!found.isEmpty()) {
                return found;
            }
        }
        throw new InvalidInputException("there is no array '" + typed + "'; the file holds " + list(entries.keySet()));
    }

    private static String dotted(String name) {
        return (name.startsWith("/") ? name.substring(1) : name).replace('/', '.');
    }

    /** A tensor goes before a matrix, and a matrix before a vector, since those usually describe the tensor. */
    private String choose(Collection<String> names) {
        int highest = names.stream().mapToInt(this::standing).max().orElse(0);
        List<String> best =
                names.stream().filter(name -> standing(name) == highest).toList();
        List<String> real = best.stream()
                .filter(name -> entries.get(name) instanceof Node.Numbers)
                .toList();
        if (highest < 2 && real.size() == 1) {
            return real.get(0);
        }
        // Such a struct keeps earlier copies of its data too.
        List<String> dreem = best.stream().filter(this::isDreemData).toList();
        if (dreem.size() == 1
                && best.stream()
                        .allMatch(name -> name.startsWith(
                                dreem.get(0).substring(0, dreem.get(0).length() - 1)))) {
            return dreem.get(0);
        }
        if (best.size() == 1) {
            return best.get(0);
        }
        throw best.stream().noneMatch(name -> entries.get(name) instanceof Node.Array)
                ? new InvalidInputException("there is no array of real numbers; the file holds "
                        + list(entries.keySet())
                        + unreadable().limit(1).map(fault -> "; " + fault).collect(Collectors.joining()))
                : new AmbiguousFileException("several arrays could be meant", "var", list(best));
    }

    private int standing(String name) {
        int[] sizes = Node.sizesOf(entries.get(name));
        long modes = Arrays.stream(sizes).filter(size -> size > 1).count();
        return sizes.length == 0 || AxisVectors.isAxis(name)
                ? -1
                : (int) Math.min(LEAST_TENSOR_ORDER, sizes.length >= LEAST_TENSOR_ORDER ? sizes.length : modes);
    }

    private String list(Collection<String> names) {
        String listed = names.stream()
                .limit(NAMES_IN_MESSAGE)
                .map(name -> name + " (" + describe(entries.get(name)) + ")")
                .collect(Collectors.joining(", "));
        int more = names.size() - NAMES_IN_MESSAGE;
        return names.isEmpty() ? "nothing" : listed + (more > 0 ? " and " + more + " more" : "");
    }
}
