package dev.polyad.io.internal.model;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import dev.polyad.InvalidInputException;
import java.io.IOException;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A value in {@code meta.json}, with its place for messages. It rests on Jackson's streaming API alone, which starts
 * several times sooner than its data binding.
 */
record Json(String place, @Nullable Object value) {
    static Json parse(String text) throws IOException {
        try (JsonParser parser = new JsonFactory().createParser(text)) {
            parser.nextToken();
            return new Json("meta.json", read(parser));
        } catch (JsonProcessingException e) {
            throw new InvalidInputException("meta.json is damaged: " + e.getOriginalMessage(), e);
        }
    }

    private static @Nullable Object read(JsonParser parser) throws IOException {
        if (parser.isExpectedStartObjectToken()) {
            Map<String, @Nullable Object> fields = new LinkedHashMap<>();
            while (parser.nextToken() == JsonToken.FIELD_NAME) {
                String name = parser.currentName();
                parser.nextToken();
                fields.put(name, read(parser));
            }
            return fields;
        }
        if (parser.isExpectedStartArrayToken()) {
            List<@Nullable Object> items = new ArrayList<>();
            while (parser.nextToken() != JsonToken.END_ARRAY) {
                items.add(read(parser));
            }
            return items;
        }
        if (!parser.hasCurrentToken() || parser.hasToken(JsonToken.VALUE_NULL)) {
            return null;
        }
        return parser.currentToken().isNumeric() ? parser.getNumberValue() : parser.getText();
    }

    /** Writes maps, lists, strings and numbers as strict JSON in ASCII: NaN is null and an infinity a string. */
    static String format(Object tree) throws IOException {
        StringWriter text = new StringWriter();
        JsonFactory factory =
                JsonFactory.builder().enable(JsonWriteFeature.ESCAPE_NON_ASCII).build();
        try (JsonGenerator generator = factory.createGenerator(text)) {
            write(tree, generator);
        }
        return text.toString();
    }

    private static void write(Object tree, JsonGenerator generator) throws IOException {
        if (tree instanceof Map<?, ?> fields) {
            generator.writeStartObject();
            for (Map.Entry<?, ?> field : fields.entrySet()) {
                generator.writeFieldName(field.getKey().toString());
                write(field.getValue(), generator);
            }
            generator.writeEndObject();
        } else if (tree instanceof List<?> items) {
            generator.writeStartArray();
            for (Object item : items) {
                write(item, generator);
            }
            generator.writeEndArray();
        } else {
            generator.writeObject(tree instanceof Double number && number.isNaN() ? null : tree);
        }
    }

    Json get(String name) {
        return new Json(place + "/" + name, map().get(name));
    }

    /** An object's fields; none if it is absent. */
    Map<String, Json> fields() {
        Map<String, Json> fields = new LinkedHashMap<>();
        map().keySet().forEach(name -> fields.put(name.toString(), get(name.toString())));
        return fields;
    }

    private Map<?, ?> map() {
        return value == null ? Map.of() : as(Map.class, "an object");
    }

    /** A list's items; none if it is absent. */
    Stream<Json> items() {
        List<?> items = value == null ? List.of() : as(List.class, "a list");
        return items.stream().map(item -> new Json(place, item));
    }

    List<String> texts() {
        return items().map(Json::text).toList();
    }

    /** A string, or a number as written; empty if it is absent. */
    String text() {
        return value == null || value instanceof Number ? Objects.toString(value, "") : as(String.class, "text");
    }

    double number() {
        if ("Infinity".equals(value) || "-Infinity".equals(value)) {
            return Double.parseDouble(text());
        }
        return value == null ? Double.NaN : as(Number.class, "a number").doubleValue();
    }

    int integer() {
        return as(Integer.class, "a whole number");
    }

    <E extends Enum<E>> E constant(Class<E> type) {
        return Arrays.stream(type.getEnumConstants())
                .filter(constant -> constant.name().equalsIgnoreCase(text()))
                .findFirst()
                .orElseThrow(() -> new InvalidInputException(place + " has the unknown value '" + text() + "'"));
    }

    private <T> T as(Class<T> type, String expected) {
        if (value == null || !type.isInstance(value)) {
            throw new InvalidInputException(place + " is damaged: it should be " + expected);
        }
        return type.cast(value);
    }
}
