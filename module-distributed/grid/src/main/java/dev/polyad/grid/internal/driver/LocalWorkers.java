package dev.polyad.grid.internal.driver;

import dev.polyad.InvalidInputException;
import dev.polyad.Polyad;
import dev.polyad.blocks.Box;
import dev.polyad.grid.internal.LocalWorker;
import dev.polyad.grid.internal.NpyTensor;
import dev.polyad.grid.internal.WorkerCommand;
import dev.polyad.grid.internal.net.Address;
import dev.polyad.numerics.Products;
import dev.polyad.spi.Parameters;
import dev.polyad.tensor.Tensor;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Worker processes on this machine, for the length of one fit. Each ends when this process does, however it ends. */
final class LocalWorkers implements AutoCloseable {
    /** A class from each jar that a worker needs. Some are not readable from this module, hence their names. */
    private static final List<String> NETWORK_CLASSES = List.of(
            "io.netty.buffer.ByteBuf",
            "io.netty.channel.Channel",
            "io.netty.channel.unix.UnixChannel",
            "io.netty.handler.codec.ByteToMessageCodec",
            "io.netty.handler.ssl.SslHandler",
            "io.netty.resolver.AddressResolver",
            "io.netty.util.Version");

    /** The share of the machine's memory, in percent, that the workers may take together. */
    private static final double MEMORY_PERCENT = 75;

    private static final String BOUNDS_CHECKS = "jdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK";
    private static final Pattern HEAP_SHARE = Pattern.compile("-XX:MaxRAMPercentage=(\\d+(?:\\.\\d+)?)");

    private final List<Process> processes = new ArrayList<>();

    /** Starts the processes, which share the fit's threads, and returns their addresses. */
    List<Address> start(int count, Tensor tensor, Parameters options, int threads) throws IOException {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        if (ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent()) {
            command.add("--add-modules=jdk.incubator.vector");
            if (System.getProperty(BOUNDS_CHECKS) != null) {
                command.add("-D" + BOUNDS_CHECKS + "=" + System.getProperty(BOUNDS_CHECKS));
            }
        }
        command.add("-XX:MaxRAMPercentage=" + memoryPercent(tensor) / count);
        // As the launcher has them. The usual collector's threads would take a core from the other workers.
        if (Stream.of(
                        System.getenv("JAVA_TOOL_OPTIONS"),
                        System.getenv("JDK_JAVA_OPTIONS"),
                        System.getenv("_JAVA_OPTIONS"),
                        options.isGiven("java-options") ? options.text("java-options") : "")
                .noneMatch(chosen -> chosen != null && chosen.matches("(?s).*-XX:\\+Use\\w*GC.*"))) {
            command.addAll(List.of(
                    "-XX:+UseSerialGC", "-Xmn32m", "-XX:+UseCountedLoopSafepoints", "-XX:LoopStripMiningIter=1000"));
        }
        command.addAll(List.of("-XX:ObjectAlignmentInBytes=64", "-XX:InlineSmallCode=600", "-XX:FreqInlineSize=100"));
        if (System.getProperty("os.name").equals("Linux")) {
            command.add("-XX:+UseTransparentHugePages");
        }
        if (options.isGiven("java-options")) {
            Arrays.stream(options.text("java-options").split("\\s+", -1))
                    .filter(option -> !option.isEmpty())
                    .forEach(command::add);
        }
        command.addAll(List.of("-cp", classPath(), LocalWorker.class.getName()));
        command.addAll(List.of("listen=127.0.0.1:0", "threads=" + Math.max(1, threads / count)));
        if (tensor instanceof NpyTensor npy) {
            command.add("data=" + npy.path().getParent());
        }
        if (options.isGiven("key")) {
            command.add("key=" + options.path("key"));
        }
        while (processes.size() < count) {
            processes.add(new ProcessBuilder(command).redirectErrorStream(true).start());
        }
        List<Address> addresses = new ArrayList<>();
        for (Process process : processes) {
            addresses.add(announcedAddress(process));
        }
        return addresses;
    }

    /** The share that the user has set for Java, if any. A driver that holds the tensor needs as much as the workers. */
    private static double memoryPercent(Tensor tensor) {
        double share = Stream.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "POLYAD_JAVA_OPTS")
                .flatMap(name -> HEAP_SHARE
                        .matcher(Objects.toString(System.getenv(name), ""))
                        .results())
                .mapToDouble(found -> Double.parseDouble(found.group(1)))
                .reduce(MEMORY_PERCENT, (earlier, later) -> later);
        return tensor instanceof NpyTensor ? share : Math.min(share, 50);
    }

    private static Address announcedAddress(Process process) throws IOException {
        StringJoiner said = new StringJoiner(" ");
        try (BufferedReader output =
                new BufferedReader(new InputStreamReader(process.getInputStream(), StandardCharsets.UTF_8))) {
            for (String line = output.readLine(); line != null; line = output.readLine()) {
                if (line.startsWith(WorkerCommand.LISTENING)) {
                    return Address.parse(line.substring(WorkerCommand.LISTENING.length()));
                }
                said.add(line);
            }
        }
        throw new InvalidInputException("a local worker did not start: " + said);
    }

    /** Taken from the classes themselves, since this process may have them on a module path or in bundles. */
    private static String classPath() {
        try {
            List<Class<?>> classes =
                    new ArrayList<>(List.of(Polyad.class, Products.class, Box.class, LocalWorker.class));
            ClassLoader netty = Class.forName("io.netty.handler.ssl.SslHandler").getClassLoader();
            for (String name : NETWORK_CLASSES) {
                classes.add(Class.forName(name, false, netty));
            }
            Set<String> entries = new LinkedHashSet<>();
            for (Class<?> type : classes) {
                CodeSource source = type.getProtectionDomain().getCodeSource();
                if (source == null || source.getLocation() == null) {
                    throw new ClassNotFoundException(type.getName());
                }
                entries.add(Path.of(source.getLocation().toURI()).toString());
            }
            return String.join(File.pathSeparator, entries);
        } catch (ClassNotFoundException | URISyntaxException | RuntimeException e) {
            throw new InvalidInputException(
                    "local workers cannot be started, since Polyad's jars are not plain files here (" + e
                            + "); start them with 'polyad worker' and give their addresses",
                    e);
        }
    }

    @Override
    public void close() {
        processes.forEach(Process::destroyForcibly);
        processes.forEach(process -> process.onExit().join());
    }
}
