package dev.polyad.receptor.internal.input;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.data.ModelFile;
import dev.polyad.spi.Parameters;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A settings file, checked for form. Its names are looked up in the data where they are used.
 *
 * @param origin the file's name, for messages
 * @param categories the species whose category was chosen
 * @param totalMass the species that holds the total mass; empty if none does
 * @param unmeasuredMass whether the total mass gives way to the part of it that the other species leave
 * @param massFactors what a species is multiplied by to give its mass, where that is not 1
 * @param periods named sets of samples
 */
public record Settings(
        String origin,
        Map<String, Category> categories,
        Map<String, Double> detectionLimits,
        String totalMass,
        boolean unmeasuredMass,
        Map<String, Double> massFactors,
        Map<String, Period> periods,
        List<Source> sources,
        double smoothness) {

    /** The label of the derived species. */
    public static final String UNMEASURED = "unmeasured mass";

    private static final String SAVED = "family settings";
    private static final int LISTED_LABELS = 50;

    /** How far a species is trusted. */
    public enum Category {
        STRONG,
        WEAK,
        BAD
    }

    /** What is known of one source: the periods in which it is absent, profile entries that are held, and pulls on the best fit. */
    public record Source(String name, List<String> absent, List<Entry> profile, List<Pull> pulls) {
        /** Whether the search must know which source it is. */
        public boolean steersTheFit() {
            return !absent.isEmpty() || !profile.isEmpty();
        }
    }

    /** A held profile entry; an empty size stands for every size. */
    public record Entry(String species, String size, double value) {}

    /** The file that the family's parameter names, or no settings at all. */
    public static Settings of(Parameters family) {
        return family.isGiven("settings")
                ? of(family.text("settings"), JsonValue.read(family.path("settings")))
                : none();
    }

    /** The same, with the species spelled as some data spell them. */
    public static Settings of(Parameters family, Layout layout) {
        return of(family).spelledAs(layout.species().labels());
    }

    /** With each species that is among these under another spelling renamed. */
    public Settings spelledAs(List<String> species) {
        UnaryOperator<String> spelling = name -> Names.find(name, species).stream()
                .mapToObj(species::get)
                .findFirst()
                .orElse(name);
        return new Settings(
                origin,
                renamed(categories, spelling),
                renamed(detectionLimits, spelling),
                totalMass.isEmpty() ? "" : spelling.apply(totalMass),
                unmeasuredMass,
                renamed(massFactors, spelling),
                periods,
                sources,
                smoothness);
    }

    private <T> Map<String, T> renamed(Map<String, T> bySpecies, UnaryOperator<String> spelling) {
        Map<String, T> renamed = new LinkedHashMap<>();
        bySpecies.forEach((name, value) -> {
            if (renamed.put(spelling.apply(name), value) != null) {
                throw refusal("'" + spelling.apply(name) + "' is given twice");
            }
        });
        return renamed;
    }

    private static Settings none() {
        return new Settings("the settings", Map.of(), Map.of(), "", false, Map.of(), Map.of(), List.of(), 0);
    }

    /** The settings that a model file holds; none for one of the first release. */
    public static Settings savedIn(ModelFile file) {
        String text = file.provenance().getOrDefault(SAVED, "");
        String origin = "the model's settings";
        return text.isEmpty() ? none() : of(origin, JsonValue.parse(origin, text.getBytes(StandardCharsets.UTF_8)));
    }

    /** The settings that a saved model was fitted with. One of the first release has only their file's name. */
    public static Settings of(ModelFile file, Parameters family) {
        return file.provenance().containsKey(SAVED) ? savedIn(file) : of(family);
    }

    /** The data with the text of the settings file in their provenance, since the file may change or go. */
    static Dataset recordedIn(Dataset data, Parameters family) {
        return family.isGiven("settings")
                ? data.withProvenance(SAVED, JsonValue.compactText(family.path("settings")))
                : data;
    }

    private static Settings of(String origin, JsonValue root) {
        root.allowing(
                "strong",
                "weak",
                "bad",
                "detectionLimits",
                "totalMass",
                "unmeasuredMass",
                "massFactors",
                "periods",
                "sources",
                "smoothness");
        Settings settings = new Settings(
                origin,
                categories(root),
                byName(root, "detectionLimits", JsonValue::nonnegative),
                root.find("totalMass").map(JsonValue::label).orElse(""),
                root.find("unmeasuredMass").map(JsonValue::flag).orElse(false),
                byName(root, "massFactors", JsonValue::nonnegative),
                byName(root, "periods", Period::of),
                root.list("sources").stream().map(Settings::source).toList(),
                root.find("smoothness").map(JsonValue::nonnegative).orElse(0.0));
        if (settings.unmeasuredMass && settings.totalMass.isEmpty()) {
            throw settings.refusal("unmeasuredMass needs totalMass, the name of the species that holds the total");
        }
        if (!settings.massFactors.isEmpty() && !settings.totalMass.isEmpty() && !settings.unmeasuredMass) {
            throw settings.refusal("massFactors have no effect where totalMass is given without unmeasuredMass");
        }
        return settings;
    }

    private static Map<String, Category> categories(JsonValue root) {
        Map<String, Category> categories = new LinkedHashMap<>();
        for (Category category : Category.values()) {
            for (JsonValue species : root.list(category.name().toLowerCase(Locale.ROOT))) {
                if (categories.put(species.label(), category) != null) {
                    throw species.refusal("'" + species.label() + "' is given a category twice");
                }
            }
        }
        return categories;
    }

    private static <T> Map<String, T> byName(JsonValue root, String key, Function<JsonValue, T> reader) {
        Map<String, T> values = new LinkedHashMap<>();
        root.find(key).ifPresent(object -> object.fields().forEach((name, v) -> values.put(name, reader.apply(v))));
        return values;
    }

    private static Source source(JsonValue source) {
        source.allowing("name", "absent", "profile", "pull");
        return new Source(
                source.find("name").map(JsonValue::label).orElse(""),
                source.list("absent").stream().map(JsonValue::label).toList(),
                source.list("profile").stream()
                        .map(entry -> new Entry(
                                entry.allowing("species", "size", "value")
                                        .get("species")
                                        .label(),
                                entry.find("size").map(JsonValue::label).orElse(""),
                                entry.get("value").nonnegative()))
                        .toList(),
                source.list("pull").stream().map(Pull::of).toList());
    }

    /** A message that names the file. */
    public InvalidInputException refusal(String cause) {
        return new InvalidInputException(origin + ": " + cause);
    }

    /** The position of a label that the settings mention. */
    public int indexOf(String label, Axis axis) {
        int index = Names.find(label, axis.labels()).orElse(-1);
        if (index < 0) {
            throw refusal("the data as fitted have no " + axis.name() + " '" + label + "'; there are: "
                    + axis.labels().stream().limit(LISTED_LABELS).collect(Collectors.joining(", ")));
        }
        return index;
    }

    /** The channels of a species: that of one size, or all if the size is empty. */
    public int[] channels(String species, String size, Layout layout) {
        int first = indexOf(species, layout.species()) * layout.sizeCount();
        return size.isEmpty()
                ? IntStream.range(first, first + layout.sizeCount()).toArray()
                : new int[] {first + indexOf(size, layout.sizes())};
    }

    /** Looks up the periods and the pulls' names, so that no long fit is wasted on a fault in them. */
    public void check(Layout layout) {
        periods.keySet().forEach(name -> samplesIn(name, layout.samples()));
        for (Pull pull : pulls()) {
            Stream.of(pull.species(), pull.over())
                    .filter(name -> !name.isEmpty())
                    .forEach(name -> channels(name, pull.size(), layout));
            if (!pull.period().isEmpty()) {
                samplesIn(pull.period(), layout.samples());
            }
        }
    }

    /** The pulls on all sources. */
    public List<Pull> pulls() {
        return sources.stream().flatMap(source -> source.pulls.stream()).toList();
    }

    /** The samples of a named period, of which there must be some. */
    public int[] samplesIn(String name, Axis samples) {
        Period period = periods.get(name);
        if (period == null) {
            throw refusal("there is no period '" + name + "'; 'periods' defines " + periods.keySet());
        }
        int[] members = period.members(samples);
        if (members.length == 0) {
            throw refusal("no sample falls in the period '" + name + "'; the samples run from " + samples.label(0)
                    + " to " + samples.label(samples.labels().size() - 1));
        }
        return members;
    }

    /** A source's number, with its name if it has one. */
    public String sourceLabel(int source) {
        String name = source < sources.size() ? sources.get(source).name() : "";
        return "source " + (source + 1) + (name.isEmpty() ? "" : " (" + name + ")");
    }
}
