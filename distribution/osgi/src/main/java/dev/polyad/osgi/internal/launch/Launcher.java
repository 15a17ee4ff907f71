package dev.polyad.osgi.internal.launch;

import java.io.IOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;

/** The program behind {@code bin/polyad-osgi}. The property {@code polyad.home} names the distribution. */
public final class Launcher {
    private static final String USAGE = """
            Usage: polyad-osgi [--deploy DIR] [list | fit FAMILY INPUT --rank R ...]
            Starts Polyad in Apache Felix. With a command, runs it and exits; with none, opens the Gogo shell.
              --deploy DIR   the folder whose bundles are installed, updated and removed while it runs
                             (default: deploy, beside bin)
            Examples:
              polyad-osgi
              polyad-osgi --deploy my-bundles list
              polyad-osgi fit cp data.npy --rank 3 --out model.npz
              polyad-osgi fit --help""";

    /** The framework is on the class path, and the command line has no use here. */
    private static final Set<String> NOT_INSTALLED = Set.of("org.apache.felix.framework", "dev.polyad.cli");

    private Launcher() {}

    /** Exits with 0, with 2 for bad usage or input, and with 1 for anything else. */
    public static void main(String[] args) throws InterruptedException {
        System.getProperties().putIfAbsent("java.util.logging.SimpleFormatter.format", "polyad-osgi: %5$s%6$s%n");
        int code;
        try {
            code = run(Path.of(System.getProperty("polyad.home", ".")), List.of(args));
        } catch (IOException | BundleException e) {
            tell(String.valueOf(e));
            code = 1;
        }
        System.exit(code);
    }

    static void tell(String message) {
        System.err.println("polyad-osgi: " + message);
    }

    private static int run(Path home, List<String> args) throws IOException, BundleException, InterruptedException {
        String first = args.isEmpty() ? "" : args.get(0);
        if (first.equals("--help") || first.equals("-h")) {
            System.out.println(USAGE);
            return 0;
        }
        if (!first.equals("--deploy")) {
            return run(home, home.resolve("deploy"), args);
        }
        if (args.size() < 2 || !Files.isDirectory(Path.of(args.get(1)))) {
            tell("--deploy needs a folder that exists" + (args.size() < 2 ? "" : ", not '" + args.get(1) + "'"));
            return 2;
        }
        return run(home, Path.of(args.get(1)), args.subList(2, args.size()));
    }

    private static int run(Path home, Path deploy, List<String> command)
            throws IOException, BundleException, InterruptedException {
        try (Container container = new Container()) {
            Runtime.getRuntime().addShutdownHook(new Thread(container::close));
            List<Bundle> bundles = install(container, home);
            // Libraries need no start: they resolve when a module asks for them.
            start(bundles, "dev.polyad.");
            DeployFolder folder = new DeployFolder(deploy, container);
            folder.deploy();
            if (!command.isEmpty()) {
                return execute(container.context(), command);
            }
            Thread watcher = new Thread(folder::watch, "polyad-deploy");
            watcher.setDaemon(true);
            watcher.start();
            // The shell comes last, so that its first command finds every plugin.
            start(bundles, "org.apache.felix.gogo.");
            container.awaitStop();
            watcher.interrupt();
            return 0;
        }
    }

    private static void start(List<Bundle> bundles, String prefix) {
        bundles.stream()
                .filter(bundle -> bundle.getSymbolicName().startsWith(prefix))
                .forEach(Container::start);
    }

    private static List<Bundle> install(Container container, Path home) throws IOException {
        List<Bundle> installed = new ArrayList<>();
        for (String folder : List.of("lib", "osgi")) {
            try (Stream<Path> files = Files.walk(home.resolve(folder), FileVisitOption.FOLLOW_LINKS)) {
                for (Path jar : files.filter(file -> file.toString().endsWith(".jar"))
                        .sorted()
                        .toList()) {
                    try {
                        if (Container.symbolicName(jar)
                                .filter(name -> !NOT_INSTALLED.contains(name))
                                .isPresent()) {
                            installed.add(container.install(jar));
                        }
                    } catch (IOException | BundleException e) {
                        tell(jar + " could not be installed: " + e.getMessage());
                    }
                }
            }
        }
        return installed;
    }

    /** Bypasses Gogo's parser, so that the arguments stay as they were typed. */
    @SuppressWarnings("unchecked")
    private static int execute(BundleContext context, List<String> command) throws BundleException {
        try {
            ServiceReference<?>[] found =
                    context.getServiceReferences(ToIntFunction.class.getName(), "(osgi.command.scope=polyad)");
            if (found == null) {
                throw new BundleException("the bundle dev.polyad.osgi is not running");
            }
            return ((ToIntFunction<String[]>) context.getService(found[0])).applyAsInt(command.toArray(String[]::new));
        } catch (InvalidSyntaxException e) {
            throw new IllegalStateException("the filter is a valid constant", e);
        }
    }
}
