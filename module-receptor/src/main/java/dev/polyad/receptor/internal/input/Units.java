package dev.polyad.receptor.internal.input;

import dev.polyad.data.Dataset;
import java.text.Normalizer;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The units of concentration of a table's species, and what brings them to one. */
public final class Units {
    /** Where the provenance of prepared data, and so of their model, has their one unit. */
    private static final String FITTED = "fittedUnit";

    private static final String USUAL = "µg/m³";
    private static final Pattern SUFFIX =
            Pattern.compile("(?s)(.+?)\\s*(?:[(\\[]([^(\\[]+)[)\\]]|[_ ,]([pnuµμm]g[_ /]?\\w[\\w^³-]*|pp[mbt][vC]?))");
    private static final Pattern MASS =
            Pattern.compile("([pnum]?)g(?:c(?=[/m]))?/?(m-?3|l|l-1|kg|kg-1|g|g-1)(?:lc|stp)?");
    private static final Pattern RATIO = Pattern.compile("pp([tbm])([vc]?)");

    /** A unit of some kind, which is 10 to a power times that kind's own. */
    private record Unit(String name, String kind, int power) {}

    private final List<Optional<Unit>> units;
    private final Optional<Unit> target;

    /** Those that the reader found in a row or a column of units, or that stand after the species' names. */
    Units(Dataset table, List<String> species, String wanted) {
        Map<String, String> read = table.provenance();
        units = species.stream()
                .map(name -> Optional.of(read.getOrDefault("unit of " + name, read.getOrDefault("unit", "")))
                        .filter(text -> !text.isEmpty())
                        .map(Units::parse)
                        .or(() -> inName(name)))
                .toList();
        Map<Unit, Long> counts = units.stream()
                .flatMap(Optional::stream)
                .collect(Collectors.groupingBy(unit -> unit, LinkedHashMap::new, Collectors.counting()));
        Optional<Unit> commonest = counts.keySet().stream().max(Comparator.comparing(counts::get));
        target = wanted.isEmpty()
                ? commonest.map(unit -> unit.kind.equals(parse(USUAL).kind) && counts.size() > 1 ? parse(USUAL) : unit)
                : Optional.of(parse(wanted));
    }

    private static Unit parse(String text) {
        String plain = Normalizer.normalize(text, Normalizer.Form.NFKC)
                .toLowerCase(Locale.ROOT)
                .replace('\u03bc', 'u')
                .replace('\u2212', '-')
                .replaceAll("[\\s^*.·_()\\[\\]]", "")
                .replaceAll("^micro", "u")
                .replaceAll("^(p|n|m)(ico|ano|illi)", "$1")
                .replaceAll("grams?", "g")
                .replaceAll("(/|per)cubicmet(er|re)", "/m3");
        Matcher mass = MASS.matcher(plain);
        if (mass.matches()) {
            String per = mass.group(2).replace("-1", "").replace("-", "");
            String prefix = mass.group(1);
            int power = -3 * List.of("", "m", "u", "n", "p").indexOf(prefix) + (per.matches("l|g") ? 3 : 0);
            return new Unit(
                    prefix.replace('u', 'µ') + "g/" + per.replace("m3", "m³").replace('l', 'L'),
                    per.endsWith("g") ? "by mass" : "by volume",
                    power);
        }
        Matcher ratio = RATIO.matcher(plain);
        if (ratio.matches()) {
            String carbon = ratio.group(2).equals("c") ? "C" : "";
            return new Unit("pp" + ratio.group(1) + carbon, "ratio" + carbon, -3 * "mbt".indexOf(ratio.group(1)));
        }
        return new Unit(text, "", 0);
    }

    private static Optional<Unit> inName(String species) {
        Matcher parts = SUFFIX.matcher(species);
        return parts.matches()
                ? Optional.of(parse(Objects.toString(parts.group(2), parts.group(3))))
                        .filter(unit -> !unit.kind.isEmpty())
                : Optional.empty();
    }

    /** A species' name without a unit after it. */
    static String without(String species) {
        return inName(species).isPresent() ? SUFFIX.matcher(species).replaceFirst("$1") : species;
    }

    private static boolean converts(Unit from, Unit to) {
        return from.kind.equals(to.kind) && (!from.kind.isEmpty() || from.name.equalsIgnoreCase(to.name));
    }

    /** What a species is multiplied by; 1 if it has no unit, or one of another kind. */
    double factor(int species) {
        return units.get(species)
                .flatMap(unit -> target.filter(to -> converts(unit, to)).map(to -> Math.pow(10, unit.power - to.power)))
                .orElse(1.0);
    }

    /** What brings a species of this table to its unit in another; 1 unless both give one, and NaN if they are of different kinds. */
    double factorTo(int species, Units other) {
        return units.get(species)
                .flatMap(unit -> other.units
                        .get(species)
                        .map(to -> converts(unit, to) ? Math.pow(10, unit.power - to.power) : Double.NaN))
                .orElse(1.0);
    }

    /** Whether a species is not known to be in the common unit, where there is one. */
    boolean isApart(int species) {
        return target.isPresent()
                && units.get(species)
                        .filter(unit -> converts(unit, target.get()))
                        .isEmpty();
    }

    /** Whether no species has a unit. */
    boolean areUnknown() {
        return units.stream().allMatch(Optional::isEmpty);
    }

    /** The common unit; empty if there is none. */
    String name() {
        return target.map(Unit::name).orElse("");
    }

    Dataset recordedIn(Dataset prepared) {
        return target.isEmpty() ? prepared : prepared.withProvenance(FITTED, name());
    }

    /** The unit of prepared data or of a model, from its provenance; empty if it is not known. */
    public static String of(Map<String, String> provenance) {
        return provenance.getOrDefault(FITTED, "");
    }

    /** A quantity with its unit, for an axis. */
    public static String label(String quantity, String unit) {
        return unit.isEmpty() ? quantity : quantity + " (" + unit + ")";
    }
}
