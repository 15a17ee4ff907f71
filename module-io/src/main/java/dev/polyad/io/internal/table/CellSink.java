package dev.polyad.io.internal.table;

import java.io.IOException;

/** Takes the cells of one or more sheets, row by row. */
public interface CellSink {
    /** What there is to write. It may be asked more than once. */
    interface Content {
        void writeTo(CellSink sink) throws IOException;
    }

    /** Starts a sheet. Its title is empty where it is the only one. */
    void sheet(String title) throws IOException;

    /** Adds text, which must never become a formula. */
    void text(String text) throws IOException;

    /** Adds a number; NaN is missing. */
    void number(double value) throws IOException;

    /** Ends a row. */
    void endRow() throws IOException;
}
