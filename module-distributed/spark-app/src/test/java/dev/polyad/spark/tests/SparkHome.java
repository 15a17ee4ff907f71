package dev.polyad.spark.tests;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.launcher.JavaModuleOptions;

/** A Spark installation made of the jars that Maven fetched. Polyad is not in it: that comes from the submitted jar. */
final class SparkHome {
    static final Path JAR = Path.of("target", "polyad-spark.jar").toAbsolutePath();

    private final Path home;
    private final String classPath;

    SparkHome(Path folder) throws IOException {
        home = folder;
        Files.createDirectories(folder.resolve("jars"));
        Files.createFile(folder.resolve("RELEASE"));
        classPath = Stream.concat(
                        Stream.of(folder.resolve("conf").toString()),
                        Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
                                .filter(entry -> entry.endsWith(".jar")
                                        && !Path.of(entry)
                                                .getFileName()
                                                .toString()
                                                .matches("(polyad|module|framework)-.*")))
                .collect(Collectors.joining(File.pathSeparator));
        Files.writeString(Files.createDirectory(folder.resolve("conf")).resolve("log4j2.properties"), """
                rootLogger.level = error
                rootLogger.appenderRef.console.ref = console
                appender.console.type = Console
                appender.console.name = console
                """);
    }

    /** Runs spark-submit, on loopback alone, and returns what it printed. */
    String submit(int expectedStatus, Object... arguments) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(List.of(JavaModuleOptions.defaultModuleOptionArray()));
        command.addAll(List.of("-Xmx768m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1"));
        command.addAll(List.of("-cp", classPath));
        command.add("org.apache.spark.deploy.SparkSubmit");
        for (String setting : List.of(
                "spark.ui.enabled=false",
                "spark.driver.host=127.0.0.1",
                "spark.driver.bindAddress=127.0.0.1",
                "spark.local.dir=" + home,
                "spark.executor.memory=512m",
                "spark.executor.extraJavaOptions=-XX:+UseSerialGC -XX:TieredStopAtLevel=1",
                "spark.scheduler.minRegisteredResourcesRatio=1",
                "spark.scheduler.maxRegisteredResourcesWaitingTime=300s",
                "spark.cores.max=2")) {
            command.addAll(List.of("--conf", setting));
        }
        Arrays.stream(arguments).map(String::valueOf).forEach(command::add);
        Path log = Files.createTempFile(home, "submit", ".log");
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(home.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        builder.environment()
                .putAll(Map.of(
                        "JAVA_HOME",
                        System.getProperty("java.home"),
                        "SPARK_HOME",
                        home.toString(),
                        "SPARK_DIST_CLASSPATH",
                        classPath,
                        "SPARK_SCALA_VERSION",
                        "2.13",
                        "SPARK_LOCAL_IP",
                        "127.0.0.1",
                        "SPARK_LOCAL_HOSTNAME",
                        "127.0.0.1"));
        Process driver = builder.start();
        try {
            boolean ended = driver.waitFor(15, TimeUnit.MINUTES);
            String output = Files.readString(log);
            assertTrue(ended && driver.exitValue() == expectedStatus, output);
            return output;
        } finally {
            driver.descendants().forEach(ProcessHandle::destroyForcibly);
            driver.destroyForcibly();
        }
    }
}
