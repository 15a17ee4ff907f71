package dev.polyad.options;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.InvalidInputException;
import dev.polyad.Polyad;
import dev.polyad.Registry;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UsageTest {
    private final Usage usage = new Usage("run", Polyad.using(Registry.empty()))
            .operands("IN", "[OUT]")
            .flag("fast", "")
            .option("seed", "S", "")
            .repeatable("set", "KEY", "");

    private Arguments parse(String line) {
        return usage.parse(List.of(line.split(" ")));
    }

    @Test
    void optionsTakeEitherFormAnywhere() {
        Arguments call = parse("--set a=1 in --seed -5 --set=b=2 --fast -- --out");
        assertEquals(List.of("in", "--out"), call.operands());
        assertEquals(List.of("a=1", "b=2"), call.texts("set"));
        assertEquals(Optional.of(-5), call.integer("seed"));
        assertTrue(call.flag("fast"));
        assertFalse(parse("in --fast=False").flag("fast"));
        assertTrue(parse("-h").asksForHelp());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "in --seed|needs a value",
                "in --seed --fast|needs a value",
                "in --seed 1 --seed=2|only once",
                "in --fast=1|true or false",
                "in --sead 1|did you mean '--seed'",
                "a b c|one argument too many",
                "--fast|IN is missing"
            })
    void misuseIsNamed(String line, String cause) {
        String message =
                assertThrows(InvalidInputException.class, () -> parse(line)).getMessage();
        assertTrue(message.contains(cause), message);
    }
}
