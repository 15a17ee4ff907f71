package dev.polyad.receptor.internal.input;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import dev.polyad.InvalidInputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A value in a JSON file, which names the file and its line when it is not what was expected. */
final class JsonValue {
    private static final int MAX_BYTES = 1 << 22;

    private final String place;
    private final JsonToken kind;
    private final String text;
    private final List<JsonValue> items = new ArrayList<>();
    private final Map<String, JsonValue> fields = new LinkedHashMap<>();

    private JsonValue(String file, JsonParser parser) throws IOException {
        place = file + ", line " + parser.currentTokenLocation().getLineNr();
        kind = parser.currentToken();
        text = parser.getText();
        while (kind == JsonToken.START_ARRAY && parser.nextToken() != JsonToken.END_ARRAY) {
            items.add(new JsonValue(file, parser));
        }
        while (kind == JsonToken.START_OBJECT && parser.nextToken() != JsonToken.END_OBJECT) {
            String name = parser.currentName();
            parser.nextToken();
            fields.put(name, new JsonValue(file, parser));
        }
    }

    /** The text of a file, in whichever of JSON's encodings, with no space between its tokens. */
    static String compactText(Path file) {
        StringWriter text = new StringWriter();
        JsonFactory factory = new JsonFactory();
        try (JsonParser parser = factory.createParser(file.toFile());
                JsonGenerator generator = factory.createGenerator(text)) {
            while (parser.nextToken() != null) {
                generator.copyCurrentEventExact(parser);
            }
        } catch (IOException e) {
            throw new InvalidInputException(file + ": cannot be read: " + e.getMessage(), e);
        }
        return text.toString();
    }

    static JsonValue read(Path file) {
        if (!Files.isRegularFile(file)) {
            throw new InvalidInputException(file + ": there is no such settings file");
        }
        try (InputStream in = Files.newInputStream(file)) {
            return parse(file.toString(), in.readNBytes(MAX_BYTES + 1));
        } catch (IOException e) {
            throw new InvalidInputException(file + ": cannot be read: " + e.getMessage(), e);
        }
    }

    static JsonValue parse(String file, byte[] bytes) {
        JsonFactory factory = JsonFactory.builder()
                .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                .build();
        try (JsonParser parser = factory.createParser(bytes)) {
            if (bytes.length > MAX_BYTES || parser.nextToken() == null) {
                throw new InvalidInputException(file + ": a settings file holds one JSON object, of at most 4 MB");
            }
            JsonValue root = new JsonValue(file, parser);
            if (parser.nextToken() != null) {
                throw new JsonValue(file, parser).refusal("there is more after the end of the settings");
            }
            return root;
        } catch (JsonProcessingException e) {
            String line =
                    e.getLocation() == null ? "" : ", line " + e.getLocation().getLineNr();
            throw new InvalidInputException(file + line + ": not valid JSON: " + e.getOriginalMessage(), e);
        } catch (IOException e) {
            throw new InvalidInputException(file + ": cannot be read: " + e.getMessage(), e);
        }
    }

    InvalidInputException refusal(String cause) {
        return new InvalidInputException(place + ": " + cause);
    }

    private void expect(boolean condition, String what) {
        if (!condition) {
            throw refusal("expected " + what + ", not '" + text + "'");
        }
    }

    Map<String, JsonValue> fields() {
        expect(kind == JsonToken.START_OBJECT, "an object in { }");
        return fields;
    }

    /** Checks that this is an object with no other keys. */
    JsonValue allowing(String... keys) {
        fields().forEach((key, value) -> {
            if (!List.of(keys).contains(key)) {
                throw value.refusal("unknown key '" + key + "'; the keys here are " + String.join(", ", keys));
            }
        });
        return this;
    }

    Optional<JsonValue> find(String key) {
        return Optional.ofNullable(fields().get(key));
    }

    JsonValue get(String key) {
        return find(key).orElseThrow(() -> refusal("'" + key + "' is needed here"));
    }

    /** The items of the list under a key; none if the key is absent. */
    List<JsonValue> list(String key) {
        Optional<JsonValue> list = find(key);
        list.ifPresent(value -> value.expect(value.kind == JsonToken.START_ARRAY, "a list in [ ]"));
        return list.map(value -> value.items).orElse(List.of());
    }

    /** Text, or a number as it was written, since labels may be numbers. */
    String label() {
        expect(kind == JsonToken.VALUE_STRING || kind.isNumeric(), "text");
        return text.strip();
    }

    double nonnegative() {
        double value = kind.isNumeric() ? Double.parseDouble(text) : Double.NaN;
        expect(value >= 0 && value <= 1e30, "a number from 0 to 1e30");
        return value;
    }

    boolean flag() {
        expect(kind.isBoolean(), "true or false");
        return kind == JsonToken.VALUE_TRUE;
    }
}
