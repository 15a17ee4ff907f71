package dev.polyad.eem;

import dev.polyad.data.Findings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The exports of a folder, sorted by the part that their names give them. An Aqualog writes several files for each
 * sample, named in one way by its autosampler and in another by hand.
 */
public final class ExportFolder {
    /** What a file holds. Of the kinds that could be the samples, the earliest that occurs is taken. */
    private enum Part {
        SAMPLE("SEM|Waterfall ?Plot ?Sample"),
        LESS_BLANK("Sample ?- ?Blank ?Waterfall ?Plot"),
        LESS_BLANK_CONTOUR("Sample ?- ?Blank ?Contour ?Plot"),
        PROCESSED("PEM|Processed ?Graph.*"),
        PROCESSED_CONTOUR("Processed ?Contour.*"),
        BLANK("BEM|Waterfall ?Plot ?Blank|_[Bb]lank"),
        ABSORBANCE("ABS|Abs ?Spectr(?:a|um) ?Graphs?|_[Aa]bs"),
        TRANSMITTANCE("PCT");

        private final String ending;

        Part(String ending) {
            this.ending = ending;
        }
    }

    private static final Map<Part, Pattern> NAMES = Arrays.stream(Part.values())
            .collect(Collectors.toMap(
                    part -> part,
                    part -> Pattern.compile("(.+?)(?: ?\\(01\\))?(?: - | )?(?:" + part.ending + ")"),
                    (first, second) -> first,
                    () -> new EnumMap<>(Part.class)));

    private final List<Path> files;
    private final Map<Part, Map<String, Path>> parts = new EnumMap<>(Part.class);
    private final Map<Path, String> samples = new LinkedHashMap<>();
    private final List<Path> others = new ArrayList<>();
    private Part ofSamples = Part.SAMPLE;

    private ExportFolder(List<Path> files) {
        this.files = files;
        Map<Path, String> plain = new LinkedHashMap<>();
        for (Path file : files) {
            Optional<Part> part = partOf(Exports.nameOf(file));
            if (part.isEmpty()
                    || parts.computeIfAbsent(part.get(), kind -> new LinkedHashMap<>())
                                    .putIfAbsent(sampleOf(Exports.nameOf(file)), file)
                            != null) {
                plain.put(file, Exports.nameOf(file));
            }
        }
        // An ending counts only where files come in sets; "mq_blank" by itself is just a name.
        Set<String> inSets = Stream.concat(
                        plain.values().stream().distinct(),
                        parts.values().stream().flatMap(named -> named.keySet().stream()))
                .collect(Collectors.groupingBy(name -> name, Collectors.counting()))
                .entrySet()
                .stream()
                .filter(count -> count.getValue() > 1)
                .map(Map.Entry::getKey)
                .collect(Collectors.toSet());
        boolean instrumentsOwn = parts.containsKey(Part.SAMPLE) && parts.size() > 1;
        if (inSets.isEmpty() && !instrumentsOwn) {
            parts.clear();
            files.forEach(file -> samples.put(file, Exports.nameOf(file)));
            return;
        }
        boolean plainSamples = plain.values().stream().anyMatch(inSets::contains);
        ofSamples = parts.keySet().stream()
                .filter(part -> part.compareTo(Part.BLANK) < 0 && !plainSamples)
                .findFirst()
                .orElse(Part.SAMPLE);
        for (Path file : files) {
            String name = Exports.nameOf(file);
            if (plain.containsKey(file) || file.equals(part(ofSamples).get(sampleOf(name)))) {
                samples.put(file, plain.getOrDefault(file, sampleOf(name)));
            }
            if (plain.containsKey(file) && !inSets.contains(name)) {
                others.add(file);
            }
        }
    }

    /** Lists and sorts a folder. */
    public static ExportFolder of(Path folder) throws IOException {
        return new ExportFolder(Exports.list(folder));
    }

    private static Optional<Part> partOf(String name) {
        return NAMES.entrySet().stream()
                .filter(part -> part.getValue().matcher(name).matches())
                .map(Map.Entry::getKey)
                .findFirst();
    }

    /** A name without any ending that gives its file a part. */
    static String sampleOf(String name) {
        return NAMES.values().stream()
                .map(pattern -> pattern.matcher(name))
                .filter(Matcher::matches)
                .map(found -> found.group(1))
                .findFirst()
                .orElse(name);
    }

    private Map<String, Path> part(Part part) {
        return parts.getOrDefault(part, Map.of());
    }

    /** The files that may be samples, in order, each with its sample's name. */
    public Map<Path, String> samples() {
        return samples;
    }

    /** Whether one of the {@link #samples} stands outside the instrument's scheme, and so may be a log or a list. */
    public boolean isStray(Path file) {
        return others.contains(file);
    }

    /** Whether the samples had their blanks subtracted by the instrument. */
    public boolean holdsProcessedSamples() {
        return ofSamples != Part.SAMPLE;
    }

    /** Each sample's own blank. */
    public Map<String, Path> blanks() {
        return part(Part.BLANK);
    }

    /** Each sample's own absorbance. */
    public Map<String, Path> absorbances() {
        return part(Part.ABSORBANCE);
    }

    List<Path> absorbancesOrAll() {
        return absorbances().isEmpty() ? files : List.copyOf(absorbances().values());
    }

    /** The files that a pattern names, by their own names or by their samples'. */
    public List<Path> matching(String pattern) {
        Predicate<String> matches = Exports.matcher(pattern);
        return files.stream()
                .filter(file -> matches.test(String.valueOf(file.getFileName()))
                        || matches.test(Exports.nameOf(file))
                        || (samples.containsKey(file) && matches.test(samples.get(file))))
                .toList();
    }

    /** Says which files were not taken for samples. */
    public void describe(Findings.Builder remarks) {
        if (!parts.isEmpty()) {
            int rest = files.size()
                    - samples.size()
                    - blanks().size()
                    - absorbances().size();
            remarks.note("By their names, " + blanks().size() + " files are blanks and "
                    + absorbances().size() + " are absorbances"
                    + (rest > 0 ? ", and " + rest + " more were derived by the instrument" : "")
                    + "; none of them is a sample."
                    + (holdsProcessedSamples()
                            ? " The samples are the instrument's processed ones, since it left no raw ones."
                            : ""));
        }
    }
}
