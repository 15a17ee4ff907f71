package dev.polyad.tables.text;

import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** One pass over the rows of a sheet. */
public interface Rows extends Closeable {
    /** The next row that is not empty, or null at the end. */
    @Nullable
    Row next() throws IOException;

    /** The line of the last record of text that was passed over because all its cells are empty; 0 if there is none. */
    default long lastEmptyRecord() {
        return 0;
    }
}
