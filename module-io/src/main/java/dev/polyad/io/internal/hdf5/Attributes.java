package dev.polyad.io.internal.hdf5;

import dev.polyad.tables.text.Numerals;
import io.jhdf.AbstractNode;
import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.NodeType;
import io.jhdf.object.datatype.FloatingPoint;
import java.lang.reflect.Array;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The attributes of a group or a dataset. jHDF reads them only for a node of its own. */
final class Attributes extends AbstractNode {
    Attributes(HdfFile file, long address) {
        super(file.getHdfBackingStorage(), address, "", file);
    }

    @Override
    public NodeType getType() {
        return NodeType.GROUP;
    }

    boolean has(String key) {
        return getAttribute(key) != null;
    }

    /** Its values, whether it is a scalar or an array; none if it is absent. */
    List<Object> values(String key) {
        Attribute attribute = getAttribute(key);
        Object data = attribute == null || attribute.isEmpty() ? null : attribute.getData();
        if (data == null || !data.getClass().isArray()) {
            return data == null ? List.of() : List.of(data);
        }
        return IntStream.range(0, Array.getLength(data))
                .mapToObj(i -> Array.get(data, i))
                .toList();
    }

    String text(String key) {
        return values(key).stream().map(String::valueOf).collect(Collectors.joining());
    }

    /** Some writers give a number as text. */
    double[] numbers(String key) {
        return values(key).stream()
                .mapToDouble(value -> value instanceof Number number
                        ? number.doubleValue()
                        : Numerals.guess(value.toString().strip()))
                .toArray();
    }

    boolean isReal(String key) {
        return has(key) && getAttribute(key).getDataType() instanceof FloatingPoint;
    }
}
