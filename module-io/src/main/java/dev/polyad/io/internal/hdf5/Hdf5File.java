package dev.polyad.io.internal.hdf5;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Dataset;
import dev.polyad.io.internal.array.Limits;
import dev.polyad.io.internal.array.Node;
import dev.polyad.io.internal.mat.MatArrays;
import dev.polyad.tensor.Shape;
import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Group;
import io.jhdf.filter.Filter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** An open HDF5 file as a tree of nodes. Links are not followed, so no other file is ever opened. */
public final class Hdf5File {
    /** What to do with the tree while the file is open. */
    public interface Use<T> {
        /** Takes the top-level nodes by name. */
        T apply(Map<String, Node> top) throws IOException;
    }

    private static final String REFERENCES = "#refs#";
    private static final int REFERENCE_CLASS = 7;

    private final HdfFile file;
    private final Map<Long, io.jhdf.api.Node> referents = new HashMap<>();
    private final Set<Long> ancestors = new HashSet<>();
    private int nodes;

    private Hdf5File(HdfFile file) {
        this.file = file;
    }

    /** Opens a file, uses it and closes it. Whatever jHDF throws for a damaged file becomes a refusal. */
    public static <T> T read(Path path, Use<T> use) throws IOException {
        // jHDF looks for further filters as services, from within this module.
        Hdf5File.class.getModule().addUses(Filter.class);
        try (HdfFile file = new HdfFile(path)) {
            return use.apply(new Hdf5File(file).top());
        } catch (InvalidInputException e) {
            throw e;
        } catch (RuntimeException | StackOverflowError | OutOfMemoryError | InternalError e) {
            // jHDF trusts the sizes and addresses in the file's own metadata.
            Throwable cause = e;
            while (cause.getCause() != null) {
                cause = cause.getCause();
            }
            throw new InvalidInputException(
                    "the HDF5 data are truncated, damaged or of a kind that cannot be read ("
                            + Objects.toString(
                                    cause.getMessage(), cause.getClass().getSimpleName()) + ")",
                    e);
        }
    }

    private Map<String, Node> top() throws IOException {
        if (file.getChildren().get(REFERENCES) instanceof Group references) {
            for (io.jhdf.api.Node child : references.getChildren().values()) {
                if (!child.isLink()) {
                    referents.put(child.getAddress(), child);
                }
            }
        }
        ancestors.add(file.getAddress());
        return children(file);
    }

    private Map<String, Node> children(Group group) throws IOException {
        Map<String, Node> children = new LinkedHashMap<>();
        for (Map.Entry<String, io.jhdf.api.Node> child : new TreeMap<>(group.getChildren()).entrySet()) {
            if (!child.getKey().matches("#(refs|subsystem)#")) {
                children.put(child.getKey(), node(child.getValue()));
            }
        }
        return children;
    }

    private Node node(io.jhdf.api.@Nullable Node stored) throws IOException {
        if (stored == null || stored.isLink() || !ancestors.add(stored.getAddress())) {
            return new Node.Refused(new int[0], "link", "is a link, and links are not followed; name its target");
        }
        if (++nodes > Limits.ARRAYS || ancestors.size() > Limits.DEPTH) {
            throw new InvalidInputException("the file passes the limit of " + Limits.ARRAYS + " arrays, or of groups "
                    + Limits.DEPTH + " deep");
        }
        try {
            if (stored instanceof Group group) {
                return group(group);
            }
            return stored instanceof io.jhdf.api.Dataset array ? array(array) : Node.Refused.empty();
        } finally {
            ancestors.remove(stored.getAddress());
        }
    }

    private Node group(Group group) throws IOException {
        Map<String, Node> fields = children(group);
        String rows = attribute(group, "MATLAB_sparse");
        if (rows.isEmpty() || !(fields.get("jc") instanceof Node.Numbers starts)) {
            return new Node.Group(attribute(group, "MATLAB_class").replace("struct", ""), fields);
        }
        int[] sizes = {Limits.size(Long.parseLong(rows)), Limits.size(Limits.cells(starts.sizes()) - 1)};
        if (fields.get("data") instanceof Node.Refused) {
            return Node.Refused.complex(sizes);
        }
        return new Node.Numbers(
                sizes,
                "sparse",
                () -> Dataset.of(MatArrays.sparse(
                        Shape.of(sizes), vector(fields.get("ir")), vector(starts), vector(fields.get("data")))));
    }

    private static double[] vector(@Nullable Node node) throws IOException {
        return node instanceof Node.Numbers numbers ? numbers.dense().toArray() : new double[0];
    }

    private Node array(io.jhdf.api.Dataset stored) throws IOException {
        String matlabClass = attribute(stored, "MATLAB_class");
        boolean references = stored.getDataType().getDataClass() == REFERENCE_CLASS;
        Hdf5Array array = new Hdf5Array(file, stored, references || !matlabClass.isEmpty());
        if (attribute(stored, "MATLAB_empty").equals("1") || Limits.cells(array.sizes()) == 0) {
            return matlabClass.equals("char") ? new Node.Text(List.of()) : Node.Refused.empty();
        }
        if (references) {
            List<Node> items = new ArrayList<>();
            for (long address : (long[]) array.smallData()) {
                items.add(node(referents.get(address)));
            }
            return new Node.Cells(array.sizes(), items);
        }
        if (matlabClass.equals("char")) {
            return MatArrays.text(array.characters(), array.sizes()[0]);
        }
        return attribute(stored, "MATLAB_object_decode").isEmpty() ? array.node() : MatArrays.opaque();
    }

    private static String attribute(io.jhdf.api.Node node, String name) {
        Attribute attribute = node.getAttribute(name);
        return attribute == null ? "" : String.valueOf(attribute.getData());
    }
}
