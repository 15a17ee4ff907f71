package dev.polyad.tables;

import dev.polyad.data.Findings;
import dev.polyad.spi.Parameters;
import dev.polyad.tables.text.CellReader;
import dev.polyad.tables.text.Sheet;
import dev.polyad.tables.text.TextOptions;

/** One sheet being read, with the user's options and the remarks so far. */
public record Reading(Sheet sheet, Parameters parameters, Findings.Builder remarks, CellReader cells) {
    /** Starts to read a sheet. */
    public static Reading of(Sheet sheet, Parameters parameters, Findings.Builder remarks) {
        return new Reading(sheet, parameters, remarks, new CellReader(sheet, parameters, remarks));
    }

    String option(String name) {
        return TextOptions.valueOf(parameters, name);
    }

    /** Whether this is a text file, whose rows spell out their empty cells as those of a workbook do not. */
    public boolean isPlainText() {
        return sheet.separator() != Sheet.NO_SEPARATOR;
    }
}
