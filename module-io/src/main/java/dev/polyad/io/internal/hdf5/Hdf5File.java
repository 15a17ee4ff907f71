package dev.polyad.io.internal.hdf5;

import dev.polyad.InvalidInputException;
import dev.polyad.data.Axis;
import dev.polyad.data.Dataset;
import dev.polyad.data.Findings;
import dev.polyad.io.internal.array.AxisVectors;
import dev.polyad.io.internal.array.Limits;
import dev.polyad.io.internal.array.Node;
import dev.polyad.io.internal.mat.MatArrays;
import dev.polyad.tensor.Shape;
import io.jhdf.HdfFile;
import io.jhdf.ObjectHeader;
import io.jhdf.dataset.DatasetLoader;
import io.jhdf.filter.Filter;
import io.jhdf.object.message.DataSpaceMessage;
import io.jhdf.object.message.DataTypeMessage;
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
    private static final String BARE_DIMENSION = "This is a netCDF dimension but not a netCDF variable";

    private final HdfFile file;
    /** The path of each member that has been listed, for the references to it. */
    private final Map<Long, String> paths = new HashMap<>();

    private final Set<Long> ancestors = new HashSet<>();
    private final boolean netCdf;
    private int nodes;

    private Hdf5File(HdfFile file) {
        this.file = file;
        netCdf = new Attributes(file, file.getAddress()).has("_NCProperties");
    }

    /** Opens a file, uses it and closes it. Whatever jHDF throws for a damaged file becomes a refusal. */
    public static <T> T read(Path path, Use<T> use) throws IOException {
        // jHDF, which decodes chunked text, looks for further filters as services, from within this module.
        Hdf5File.class.getModule().addUses(Filter.class);
        try (HdfFile file = new HdfFile(path)) {
            return use.apply(new Hdf5File(file).top());
        } catch (InvalidInputException e) {
            throw e;
        } catch (RuntimeException | StackOverflowError | OutOfMemoryError | InternalError e) {
            // jHDF trusts the sizes and addresses in the file's own metadata.
            throw new InvalidInputException(
                    "the HDF5 data are truncated, damaged or of a kind that cannot be read (" + reason(e) + ")", e);
        }
    }

    static String reason(Throwable failure) {
        Throwable cause = failure;
        while (cause.getCause() != null && !(cause instanceof InvalidInputException)) {
            cause = cause.getCause();
        }
        return Objects.toString(cause.getMessage(), cause.getClass().getSimpleName());
    }

    private Map<String, Node> top() throws IOException {
        if (file.size() < file.getHdfBackingStorage().getSuperblock().getEndOfFileAddress()) {
            throw Metadata.damaged("the file is shorter than its header says");
        }
        ancestors.add(file.getAddress());
        return children("", header(file.getAddress()));
    }

    private ObjectHeader header(long address) {
        return ObjectHeader.readObjectHeader(file.getHdfBackingStorage(), address);
    }

    private Map<String, Node> children(String prefix, ObjectHeader group) throws IOException {
        Map<String, Long> members = Links.of(file.getHdfBackingStorage(), group);
        members.forEach((name, address) -> paths.putIfAbsent(address, prefix + name));
        Map<String, Node> children = new LinkedHashMap<>();
        for (Map.Entry<String, Long> member : members.entrySet()) {
            if (!member.getKey().matches("#(refs|subsystem)#")) {
                children.put(member.getKey(), node(prefix + member.getKey(), member.getValue()));
            }
        }
        return children;
    }

    /** What jHDF cannot read is refused when it is asked for, so that its neighbours can be read. */
    private Node node(String path, long address) throws IOException {
        if (address <= 0 || !ancestors.add(address)) {
            return new Node.Refused(new int[0], "link", "is a link, and links are not followed; name its target");
        }
        if (++nodes > Limits.MAX_ARRAYS || ancestors.size() > Limits.MAX_DEPTH) {
            throw new InvalidInputException("the file passes the limit of " + Limits.MAX_ARRAYS
                    + " arrays, or of groups " + Limits.MAX_DEPTH + " deep");
        }
        try {
            ObjectHeader header = header(address);
            if (header.hasMessageOfType(DataSpaceMessage.class)) {
                return array(dataset(path, header), new Attributes(file, address));
            }
            return header.hasMessageOfType(DataTypeMessage.class)
                    ? Node.Refused.empty()
                    : group(children(path + "/", header), new Attributes(file, address));
        } catch (InvalidInputException e) {
            throw e;
        } catch (RuntimeException e) {
            return Node.Refused.unreadable(reason(e));
        } finally {
            ancestors.remove(address);
        }
    }

    private io.jhdf.api.Dataset dataset(String path, ObjectHeader header) {
        return DatasetLoader.createDataset(file.getHdfBackingStorage(), header, path, file);
    }

    private static Node group(Map<String, Node> fields, Attributes attributes) {

        String rows = attributes.text("MATLAB_sparse");
        if (rows.isEmpty() || !(fields.get("jc") instanceof Node.Numbers starts)) {
            return new Node.Group(attributes.text("MATLAB_class").replace("struct", ""), fields);
        }
        int[] sizes = {Limits.size(Long.parseLong(rows)), Limits.size(Limits.cells(starts.sizes()) - 1)};
        if (fields.get("data") instanceof Node.Complex) {
            return Node.Refused.complexSparse(sizes);
        }
        if (fields.get("data") instanceof Node.Refused refused) {
            return new Node.Refused(sizes, "sparse", refused.reason());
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

    private Node array(io.jhdf.api.Dataset stored, Attributes attributes) throws IOException {
        if (attributes.text("NAME").startsWith(BARE_DIMENSION)) {
            return new Node.Refused(new int[0], "dimension", "is a dimension without coordinates");
        }
        String matlabClass = attributes.text("MATLAB_class");
        boolean references = stored.getDataType().getDataClass() == REFERENCE_CLASS;
        Hdf5Array array = new Hdf5Array(file, stored, references || !matlabClass.isEmpty());
        if (attributes.text("MATLAB_empty").equals("1") || Limits.cells(array.sizes()) == 0) {
            return matlabClass.equals("char") ? new Node.Text(List.of()) : Node.Refused.empty();
        }
        if (references) {
            List<Node> items = new ArrayList<>();
            for (long address : (long[]) array.smallData()) {
                items.add(node(REFERENCES, address));
            }
            return new Node.Cells(array.sizes(), items);
        }
        if (matlabClass.equals("char")) {
            return MatArrays.text(array.characters(), array.sizes()[0]);
        }
        if (attributes.has("MATLAB_object_decode")) {
            return MatArrays.opaque();
        }
        Node node = array.node(attributes, isNetCdf(attributes));
        return node instanceof Node.Array numbers && attributes.has("DIMENSION_LIST")
                ? numbers.readBy(
                        numbers.type(), () -> withScales(numbers.loader().load(), attributes))
                : node;
    }

    private boolean isNetCdf(Attributes variable) {
        return netCdf || variable.has("_Netcdf4Coordinates") || variable.has("_Netcdf4Dimid");
    }

    /** Names and labels each mode from the dimension scale that is attached to it. */
    private Dataset withScales(Dataset data, Attributes attributes) throws IOException {
        List<Axis> axes = new ArrayList<>(data.axes());
        Findings.Builder remarks = Findings.builder();
        for (int mode = 0; mode < axes.size(); mode++) {
            Node values = null;
            try {
                if (attributes.values("DIMENSION_LIST").get(mode) instanceof long[] scales && scales.length > 0) {
                    String path = paths.getOrDefault(scales[0], "");
                    values = scale(path, scales[0]);
                    axes.set(mode, axis(path, values, data.shape().size(mode)));
                }
            } catch (RuntimeException e) {
                remarks.note(
                        "Mode " + mode + " has no labels, as its dimension scale cannot be read: " + reason(e) + ".");
            }
            AxisVectors.refuseComplex("the dimension scale of mode " + mode, values, data, remarks);
        }
        return data.withAxes(axes).withFindings(remarks.build());
    }

    /** Nothing for a dimension without coordinates. */
    private @Nullable Node scale(String path, long address) {
        Attributes attributes = new Attributes(file, address);
        return attributes.text("NAME").startsWith(BARE_DIMENSION)
                ? null
                : new Hdf5Array(file, dataset(path, header(address)), false).node(attributes, isNetCdf(attributes));
    }

    private static Axis axis(String path, @Nullable Node scale, int size) throws IOException {
        Axis axis = Axis.of(path.substring(path.lastIndexOf('/') + 1), AxisVectors.labels(scale, size));
        return scale == null ? axis : AxisVectors.spectral(axis);
    }
}
