package dev.polyad.io.internal.xlsx;

import dev.polyad.InvalidInputException;
import dev.polyad.io.internal.array.Archive;
import dev.polyad.tables.text.Row;
import dev.polyad.tables.text.TextLimits;
import dev.polyad.tensor.Memory;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import java.util.MissingResourceException;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/** One XML entry of a workbook, read as a stream. Document types and external entities are off. */
final class Part implements Closeable {
    private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");

    private final String name;
    private final Reader in;
    private final XMLStreamReader xml;

    Part(Archive archive, String name) throws IOException {
        this.name = name;
        // The parser holds a whole attribute or comment, however long, and the shared strings are all kept.
        Memory.require(archive.size(name) / Double.BYTES, "'" + name + "'");
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        // From Java 24 on, every &amp; counts towards a low limit. With no document type, no entity can expand.
        factory.setProperty("jdk.xml.maxGeneralEntitySizeLimit", 0);
        factory.setProperty("jdk.xml.totalEntitySizeLimit", 0);
        // Given bytes, the JDK's parser would print decoding errors itself.
        in = new BufferedReader(new InputStreamReader(archive.open(name), StandardCharsets.UTF_8));
        in.mark(1);
        if (in.read() != '\ufeff') {
            in.reset();
        }
        try {
            xml = factory.createXMLStreamReader(in);
        } catch (XMLStreamException e) {
            throw damaged(e);
        }
    }

    /** Moves to the next element and gives its name; null at the end of the named element or of the entry. */
    @Nullable
    String next(String within) {
        for (int event = advance(); event != XMLStreamConstants.END_DOCUMENT; event = advance()) {
            if (event == XMLStreamConstants.START_ELEMENT) {
                return xml.getLocalName();
            }
            if (event == XMLStreamConstants.END_ELEMENT && xml.getLocalName().equals(within)) {
                break;
            }
        }
        return null;
    }

    /** Moves to the next element of one name, if there is one before {@code within} ends. */
    boolean find(String wanted, String within) {
        String found = next(within);
        while (found != null && !found.equals(wanted)) {
            found = next(within);
        }
        return found != null;
    }

    private int advance() {
        try {
            return xml.hasNext() ? xml.next() : XMLStreamConstants.END_DOCUMENT;
        } catch (XMLStreamException | MissingResourceException e) {
            throw damaged(e);
        }
    }

    /** An attribute of the current element, in any namespace; empty if it is absent. */
    String attribute(String attribute) {
        return Objects.toString(xml.getAttributeValue(null, attribute), "");
    }

    /** The current element's own text. */
    String text() {
        StringBuilder text = new StringBuilder();
        while (advance() != XMLStreamConstants.END_ELEMENT && xml.hasText()) {
            text.append(xml.getText());
            if (text.length() > TextLimits.MAX_CHARACTERS) {
                throw new InvalidInputException(
                        "a cell is longer than the limit of " + TextLimits.MAX_CHARACTERS + " characters");
            }
        }
        return ESCAPE.matcher(text)
                .replaceAll(code -> Matcher.quoteReplacement(Character.toString(Integer.parseInt(code.group(1), 16))));
    }

    /** The runs of a string joined, without the phonetic hints of Japanese workbooks. */
    String richText(String element) {
        StringBuilder text = new StringBuilder();
        for (String child = next(element); child != null; child = next(element)) {
            if (child.equals("t")) {
                text.append(text());
            } else if (child.equals("rPh")) {
                find("", "rPh");
            }
        }
        return text.toString();
    }

    /** A number that the workbook uses to refer to something. */
    int index(String text) {
        if (!text.matches("\\d{1,9}")) {
            throw new InvalidInputException("'" + name + "' is damaged: " + Row.quote(text) + " is no index");
        }
        return Integer.parseInt(text);
    }

    private InvalidInputException damaged(Exception cause) {
        return new InvalidInputException(
                "'" + name + "' is damaged: "
                        + String.valueOf(cause.getMessage()).replace('\n', ' '),
                cause);
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
