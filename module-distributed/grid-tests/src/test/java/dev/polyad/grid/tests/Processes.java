package dev.polyad.grid.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/** Runs the command line in processes of its own, and ends them all when it is closed. */
final class Processes implements AutoCloseable {
    static final String MAIN = "dev.polyad.cli.Main";
    static final String LISTENING = "Listening on ";

    private final List<Process> started = new ArrayList<>();

    /** A worker that is listening. */
    record Worker(Process process, String address) {
        void signal(String name) {
            Processes.signal(name, process.toHandle());
        }
    }

    static void signal(String name, ProcessHandle process) {
        try {
            Process kill = new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid()).start();
            assertEquals(0, kill.onExit().join().exitValue());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    Process polyad(String heap, Object... arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx" + heap,
                "-XX:+UseG1GC",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                MAIN));
        Arrays.stream(arguments).map(String::valueOf).forEach(command::add);
        started.add(new ProcessBuilder(command).redirectErrorStream(true).start());
        return started.get(started.size() - 1);
    }

    List<Worker> workers(int count, String heap) throws IOException {
        List<Process> processes = new ArrayList<>();
        while (processes.size() < count) {
            processes.add(polyad(heap, "worker", "--listen", "127.0.0.1:0", "--threads", 1));
        }
        List<Worker> workers = new ArrayList<>();
        for (Process process : processes) {
            workers.add(new Worker(process, awaitLine(process, LISTENING)));
        }
        return workers;
    }

    /** Reads the output up to a line that begins so, and returns the rest of that line. */
    static String awaitLine(Process process, String start) throws IOException {
        StringJoiner before = new StringJoiner("\n");
        BufferedReader output = process.inputReader(StandardCharsets.UTF_8);
        for (String line = output.readLine(); line != null; line = output.readLine()) {
            if (line.startsWith(start)) {
                return line.substring(start.length());
            }
            before.add(line);
        }
        throw new AssertionError("the process ended before it said '" + start + "':\n" + before);
    }

    /** Waits for a process to succeed, and returns what it printed. */
    static String output(Process process) throws IOException {
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertEquals(0, process.onExit().join().exitValue(), output);
        return output;
    }

    static String addresses(List<Worker> workers) {
        return workers.stream().map(Worker::address).collect(Collectors.joining(","));
    }

    @Override
    public void close() {
        started.forEach(Process::destroyForcibly);
        started.forEach(process -> process.onExit().join());
    }
}
