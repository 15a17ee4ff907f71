package dev.polyad.io.internal.hdf5;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Findings;
import dev.polyad.storage.NumberType;
import dev.polyad.tensor.DenseTensor;
import io.jhdf.api.Attribute;
import java.util.ArrayList;
import java.util.List;

/** The attributes of {@link Conventions} on a complex variable: a complex code for gaps is honoured, and the rest refused. */
final class ComplexConventions {
    private static final List<String> FOR_REAL_VALUES =
            List.of("scale_factor", "add_offset", "valid_range", "valid_min", "valid_max", "_Unsigned");

    private final List<double[]> codes = new ArrayList<>();

    ComplexConventions(Attributes attributes, CellType type) {
        for (String name : FOR_REAL_VALUES) {
            if (attributes.has(name)) {
                throw new InvalidInputException(
                        "it is complex, and its attribute " + name + " applies only to real values");
            }
        }
        for (String name : List.of("_FillValue", "missing_value")) {
            Attribute attribute = attributes.getAttribute(name);
            if (attribute == null) {
                continue;
            }
            double[] code = CellType.of(attribute.getDataType())
                    .filter(own -> attribute.getSize() == 1)
                    .map(own -> own.first(attribute.getBuffer()))
                    .filter(parts -> parts.length == 2 || Double.isNaN(parts[0]))
                    .orElseThrow(() -> new InvalidInputException(
                            "it is complex, and its attribute " + name + " is not one complex number"));
            if (code.length == 2) {
                codes.add(type.widest() == NumberType.FLOAT32 ? new double[] {(float) code[0], (float) code[1]} : code);
            }
        }
    }

    boolean isMissing(double real, double imaginary) {
        return Double.isNaN(real) || Double.isNaN(imaginary) || isCode(real, imaginary);
    }

    private boolean isCode(double real, double imaginary) {
        for (double[] code : codes) {
            if (code[0] == real && code[1] == imaginary) {
                return true;
            }
        }
        return false;
    }

    /** Changes the parts in place, and says what was done. */
    void apply(DenseTensor parts, Findings.Builder remarks) {
        long missing = 0;
        for (long at = 0, end = codes.isEmpty() ? 0 : parts.shape().cells(); at < end; at += 2) {
            if (isCode(parts.getFlat(at), parts.getFlat(at + 1))) {
                parts.setFlat(at, Double.NaN);
                parts.setFlat(at + 1, Double.NaN);
                missing++;
            }
        }
        if (missing > 0) {
            remarks.note("Cells that hold the file's fill or missing value were read as missing: " + missing + ".");
        }
    }
}
