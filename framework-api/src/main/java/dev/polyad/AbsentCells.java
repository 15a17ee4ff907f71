package dev.polyad;

import dev.polyad.data.Dataset;
import dev.polyad.tensor.IncompleteTensor;
import dev.polyad.tensor.SparseTensor;

/** The option {@code absent}, which says whether the cells that a list of coordinates leaves out are zero or missing. */
record AbsentCells(String typed) {
    static final String OPTION = "absent";

    AbsentCells {
        if (!typed.equals("zero") && !typed.equals("missing")) {
            throw new InvalidInputException("--" + OPTION + " takes zero or missing, not '" + typed + "'");
        }
    }

    Dataset applyTo(Dataset data) {
        if (!(data.tensor() instanceof SparseTensor entries)) {
            throw new InvalidInputException(
                    "--" + OPTION
                            + " applies to a list of coordinates or a long table, but this was read as an array with every cell");
        }
        return (typed.equals("zero") ? data : data.withTensor(IncompleteTensor.of(entries)))
                .withProvenance(OPTION, typed);
    }
}
