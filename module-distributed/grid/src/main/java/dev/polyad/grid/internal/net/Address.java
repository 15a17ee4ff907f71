package dev.polyad.grid.internal.net;

import dev.polyad.InvalidInputException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Where a worker listens, as the user wrote it. */
public record Address(String host, int port) {
    private static final Pattern FORM = Pattern.compile("(?:\\[([\\w:.%]+)]|([\\w.-]+)):(\\d{1,5})");
    private static final int LAST_PORT = 65_535;

    /** Reads {@code HOST:PORT}, with an IPv6 address in brackets. */
    public static Address parse(String text) {
        Matcher parts = FORM.matcher(text.strip());
        if (!parts.matches() || Integer.parseInt(parts.group(3)) > LAST_PORT) {
            throw new InvalidInputException("'" + text + "' is not an address of the form HOST:PORT");
        }
        return new Address(parts.group(parts.group(1) == null ? 2 : 1), Integer.parseInt(parts.group(3)));
    }

    @Override
    public String toString() {
        return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
    }
}
