package dev.polyad.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.data.Findings;
import dev.polyad.data.Table;
import dev.polyad.report.internal.plot.Plot;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.regex.Pattern;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PageTest {
    @TempDir
    Path folder;

    private String page(Findings findings) throws IOException {
        return Samples.page(findings, folder.resolve("report.html"));
    }

    private static List<String> matches(String pattern, String text) {
        return Pattern.compile(pattern)
                .matcher(text)
                .results()
                .map(match -> match.group(1))
                .toList();
    }

    private static String svg(Table table) {
        return Plot.of(table).orElseThrow().svg();
    }

    @Test
    void theVerdictComesFirstWithItsKeyFigureAndThenTheSections() throws IOException {
        String page = page(Samples.fit(true).build());
        assertEquals(
                List.of("The fit converged, with no warnings", "Extra", "Convergence", "Loadings"),
                matches("<h2>(.*?)</h2>", page));
        assertEquals(List.of("Share (%)", "iterations"), matches("<dt>(.*?)</dt>", page));
    }

    @Test
    void saysSoWhenAFitDidNotConverge() throws IOException {
        assertEquals(
                List.of("bad'><h2>The fit did not converge"),
                matches(
                        "id='verdict' class='(.*?)</h2>",
                        page(Samples.fit(false).build())));
    }

    @Test
    void aLongGapInTheDatesShrinksAndNoLineCrossesIt() {
        String svg =
                svg(Samples.dates().column("y", Samples.numbers(300, i -> i)).as(Table.View.LINES, "y"));
        assertEquals(
                2,
                matches("(M)", matches("data-series[^>]*><path d='(.*?)'", svg).get(0))
                        .size());
        assertEquals(List.of("2005-07", "2005-09", "2006-07", "2006-09"), matches(">(\\d{4}-0[2379])<", svg));
        assertTrue(Double.parseDouble(
                        matches("width='([\\d.]+)'[^>]*><title>no data", svg).get(0))
                < 25);
    }

    @Test
    void aSingleSpikeSurvivesInALongLine() {
        String svg = svg(Table.titled("Long")
                .column("x", Samples.numbers(200_000, i -> i))
                .column("y", Samples.numbers(200_000, i -> i == 123_457 ? 1 : 0))
                .as(Table.View.LINES, "y"));
        assertEquals(2, Set.copyOf(matches("L[\\d.]+ ([\\d.]+)", svg)).size());
        assertTrue(svg.length() < 20_000);
    }

    @Property(tries = 300, seed = "1")
    void anyNumbersGiveADrawingWithinItsBounds(@ForAll Table.View view, @ForAll long seed) {
        Random random = new Random(seed);
        double[] special = {0, 1, -1, 1 + 1e-15, 1e-300, 1e300, -1e300, 1e-100, Double.NaN, Double.POSITIVE_INFINITY};
        int rows = random.nextInt(5);
        Table table = Table.titled("Odd").as(view, "y");
        for (int column = random.nextInt(5); column > 0; column--) {
            table = table.column("" + column, Samples.numbers(rows, i -> special[random.nextInt(special.length)]));
        }
        String svg = Plot.of(table).map(Plot::svg).orElse("");
        for (String geometry : matches(" (?:d|x|y|transform)='(.*?)'", svg)) {
            for (String number : matches("([\\d.]+(E\\d+)?)", geometry)) {
                assertTrue(Double.parseDouble(number) <= 1150, geometry);
            }
        }
    }
}
