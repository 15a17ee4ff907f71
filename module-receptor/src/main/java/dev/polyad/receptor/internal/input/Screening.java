package dev.polyad.receptor.internal.input;

import dev.polyad.data.Findings;
import dev.polyad.data.Table;
import dev.polyad.receptor.internal.input.Settings.Category;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** How much signal each species holds, and the category that follows (after Paatero and Hopke 2003). */
final class Screening {
    private static final String TITLE = "Species";

    private Screening() {}

    /** One species. The two shares are of its readings that are not missing, and of all its cells. */
    record Row(String species, double signalToNoise, double belowDetection, double missing, Category category) {
        Category suggested() {
            if (signalToNoise < 0.5 || belowDetection > 0.8 || missing == 1) {
                return Category.BAD;
            }
            return signalToNoise < 1 ? Category.WEAK : Category.STRONG;
        }

        Row as(Category chosen) {
            return new Row(species, signalToNoise, belowDetection, missing, chosen);
        }
    }

    /** Where the limit is NaN, it is taken to be the one that would give each reading its uncertainty. */
    static Row assess(String species, double[] values, double[] uncertainties, double limit) {
        double signal = 0;
        int below = 0;
        double observed = 0;
        for (int i = 0; i < values.length; i++) {
            if (!Double.isNaN(values[i])) {
                signal += Math.max(0, values[i] / uncertainties[i] - 1);
                below += values[i] <= (Double.isNaN(limit) ? uncertainties[i] / Uncertainties.BELOW_DETECTION : limit)
                        ? 1
                        : 0;
                observed++;
            }
        }
        return new Row(species, signal / observed, below / observed, 1 - observed / values.length, Category.STRONG);
    }

    static Table table(List<Row> rows) {
        return Table.titled(TITLE)
                .inSection("Input")
                .withCaption("A weak species has its uncertainties tripled; a bad one is left out.")
                .column("species", rows.stream().map(Row::species).toList())
                .column(
                        "signal-to-noise",
                        rows.stream().mapToDouble(Row::signalToNoise).toArray())
                .column(
                        "below detection (%)",
                        rows.stream()
                                .mapToDouble(row -> 100 * row.belowDetection)
                                .toArray())
                .column(
                        "missing (%)",
                        rows.stream().mapToDouble(row -> 100 * row.missing).toArray())
                .column(
                        "suggested",
                        rows.stream().map(row -> word(row.suggested())).toList())
                .column("used as", rows.stream().map(row -> word(row.category)).toList());
    }

    /** How each species was used, from the {@link #table} among a fit's findings. */
    static Map<String, Category> categoriesIn(Findings findings) {
        Map<String, Category> categories = new HashMap<>();
        findings.tables().stream().filter(table -> table.title().equals(TITLE)).forEach(table -> {
            for (int row = 0; row < table.rows(); row++) {
                String used = table.columns().get(table.columns().size() - 1).text(row);
                for (Category category : Category.values()) {
                    if (word(category).equals(used)) {
                        categories.put(table.columns().get(0).text(row), category);
                    }
                }
            }
        });
        return categories;
    }

    static String word(Category category) {
        return category.name().toLowerCase(Locale.ROOT);
    }
}
