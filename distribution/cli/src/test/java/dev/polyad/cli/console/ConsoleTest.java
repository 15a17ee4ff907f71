package dev.polyad.cli.console;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.Progress;
import dev.polyad.data.Findings;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ConsoleTest {
    private record Step(
            String stage, int iteration, int maxIterations, double relativeError, double seconds, double secondsLeft)
            implements Progress {}

    @Property(tries = 300, seed = "1")
    void aNumberReadsBackToSixDigits(@ForAll @IntRange(min = -300, max = 300) int exponent, @ForAll int digits) {
        double value = digits * 1e-9 * Math.pow(10, exponent);

        assertEquals(value, Double.parseDouble(TextView.number(value)), 5.1e-6 * Math.abs(value));
    }

    @Property(tries = 300, seed = "1")
    void noControlCharacterIsPrinted(@ForAll String text) {
        assertTrue(Terminal.escaped(text).chars().noneMatch(Character::isISOControl));
    }

    @Test
    void progressSaysOnlyWhatIsKnown() {
        assertEquals(
                "als: iteration 7, error 0.25, about 3 min left",
                ProgressLine.describe(new Step("als", 7, 9, 0.25, 1, 170)));
        assertEquals("separating: 25%, about 30 s left", ProgressLine.describe("separating", 0.25, 10));
        assertEquals("separating: 0%", ProgressLine.describe("separating", 0, 10));
        assertEquals("als: iteration 1", ProgressLine.describe(new Step("als", 1, 9, Double.NaN, 1, Double.NaN)));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theStatusLineShowsOnATerminalOnlyAndIsClearedForAWarning(boolean interactive) {
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        Terminal terminal = new Terminal(OutputStream.nullOutputStream(), err, interactive);

        terminal.status("abc");
        terminal.warn("x");

        assertEquals(
                (interactive ? "\rabc\r\r   \r" : "") + "warning: x" + System.lineSeparator(),
                err.toString(StandardCharsets.UTF_8));
    }

    @Test
    void jsonHasNullForWhatIsNotFinite() throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Terminal terminal = new Terminal(out, OutputStream.nullOutputStream(), false);
        Findings findings = Findings.builder()
                .metric("family", 1)
                .metric("q", Double.NaN)
                .metric("rank", 3)
                .build();

        JsonView.print(terminal, Map.of("family", "cp"), findings);
        terminal.flush();

        assertEquals(
                "{\"family\":\"cp\",\"q\":null,\"rank\":3,\"warnings\":[],\"notes\":[],\"tables\":[]}",
                out.toString(StandardCharsets.UTF_8).strip());
    }
}
