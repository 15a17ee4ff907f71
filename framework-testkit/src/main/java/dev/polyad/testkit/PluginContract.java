package dev.polyad.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.polyad.Choice;
import dev.polyad.Polyad;
import dev.polyad.Registry;
import dev.polyad.spi.Initializer;
import dev.polyad.spi.Parameter;
import dev.polyad.spi.Parameters;
import dev.polyad.spi.Plugin;
import dev.polyad.spi.Solver;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.DynamicContainer;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.function.Executable;
import org.opentest4j.TestAbortedException;

/**
 * What every plugin must do. Extend the contract of your kind of service and name your plugins; JUnit then runs each
 * check on each of them.
 *
 * <p>Every plugin must have an id that the registry accepts and a description, and name a family exactly if it is a
 * solver or an initializer. Its parameters must have distinct names that can be typed, meanings, and defaults in range.
 * Its class must be found as a service, and have only final fields, static and inherited ones included.
 *
 * <p>Where a contract compares matrices or tensors to a tolerance, the Frobenius norm of their difference may be at
 * most that share of the expected one's, and NaN never passes. Where it allows a refusal, an
 * {@link dev.polyad.InvalidInputException} has the check reported as skipped.
 *
 * @param <T> the kind of service
 * @since 1.0
 */
public abstract class PluginContract<T extends Plugin> {
    private final Class<T> kind;

    PluginContract(Class<T> kind) {
        this.kind = kind;
    }

    /**
     * Names the plugins under test. One instance serves all of its checks.
     *
     * @return one or more, such as those from {@link #declaredIn}
     */
    protected abstract List<? extends T> plugins();

    /**
     * Every plugin of this kind that is declared as a service, and lies in a package or below it.
     *
     * @param packageName in full, with no dot at the end
     * @return those that {@link Polyad#load()} finds; empty if there is none
     */
    protected final List<T> declaredIn(String packageName) {
        return Polyad.load().registry().all(kind).stream()
                .filter(plugin -> plugin.getClass().getName().startsWith(packageName + "."))
                .toList();
    }

    /**
     * Values for a plugin's parameters, as a user would type them. The contracts of families and compressors do not use
     * them.
     *
     * @param plugin one of {@link #plugins()}
     * @return values by name, which the plugin's declaration must accept; by default none
     */
    protected Map<String, String> settings(T plugin) {
        return Map.of();
    }

    /**
     * Makes the checks, for JUnit to run. A failure's message begins with the plugin and the claim.
     *
     * @return a container of checks for each plugin
     * @throws AssertionError if there is no plugin
     */
    @TestFactory
    public final List<DynamicNode> contract() {
        List<DynamicNode> containers = new ArrayList<>();
        for (T plugin : plugins()) {
            List<DynamicTest> tests = new ArrayList<>();
            String name = (plugin.family() + " " + plugin.id()).strip();
            BiConsumer<String, Executable> check =
                    (claim, body) -> tests.add(DynamicTest.dynamicTest(claim, () -> run(name + ": " + claim, body)));
            check.accept("describes itself", () -> describesItself(plugin));
            check.accept("declares usable parameters", () -> declaresUsableParameters(plugin));
            check.accept("is declared as a service", () -> isDeclared(plugin));
            check.accept("has no field that can change", () -> hasOnlyFinalFields(plugin));
            addChecks(plugin, check);
            containers.add(DynamicContainer.dynamicContainer(name, tests));
        }
        assertFalse(containers.isEmpty(), "there is no plugin to test");
        return containers;
    }

    /** Maven's reports leave out the names of dynamic tests, so a failure carries its own. */
    private static void run(String name, Executable body) throws Throwable {
        try {
            body.execute();
        } catch (TestAbortedException skipped) {
            throw skipped;
        } catch (AssertionError | Exception e) {
            throw new AssertionError(name + ": " + (e instanceof AssertionError ? e.getMessage() : e), e);
        }
    }

    abstract void addChecks(T plugin, BiConsumer<String, Executable> check);

    final Parameters parameters(T plugin) {
        return Parameters.of(plugin, settings(plugin));
    }

    /** The settings, and then each other word of each choice in turn, by a suffix for the checks' names. */
    final Map<String, Parameters> variants(T plugin) {
        Map<String, Parameters> variants = new LinkedHashMap<>(Map.of("", parameters(plugin)));
        for (Parameter parameter : plugin.parameters()) {
            for (String word : parameter.choices()) {
                if (!word.equals(parameters(plugin).values().get(parameter.name()))) {
                    Map<String, String> values = new HashMap<>(settings(plugin));
                    values.put(parameter.name(), word);
                    variants.put(", " + parameter.name() + "=" + word, Parameters.of(plugin, values));
                }
            }
        }
        return variants;
    }

    /** The id with the settings, as a request takes it. */
    final String choice(T plugin, String id) {
        Choice choice = Choice.parse(id);
        for (Map.Entry<String, String> setting : settings(plugin).entrySet()) {
            choice = choice.with(setting.getKey(), setting.getValue());
        }
        return choice.toString();
    }

    /** The plugins of the class path, with these very instances in place of any that have their ids. */
    static Polyad polyadWith(Plugin... plugins) {
        Polyad polyad = Polyad.load();
        for (Plugin plugin : plugins) {
            Registry.kinds().stream()
                    .filter(kind -> kind.isInstance(plugin))
                    .flatMap(kind -> polyad.registry().find(kind, plugin.family(), plugin.id()).stream())
                    .forEach(polyad.registry()::remove);
            polyad.registry().add(plugin);
        }
        return polyad;
    }

    private void describesItself(T plugin) {
        Registry.empty().add(plugin);
        assertFalse(plugin.description().isBlank(), "the description is empty");
        assertEquals(
                plugin instanceof Solver || plugin instanceof Initializer,
                !plugin.family().isEmpty(),
                "solvers and initializers, and they alone, name a family");
    }

    private void declaresUsableParameters(T plugin) {
        Set<String> names = new HashSet<>();
        for (Parameter parameter : plugin.parameters()) {
            String name = parameter.name();
            assertTrue(name.matches("[A-Za-z][\\w-]*"), "'" + name + "' cannot be typed as key=value");
            assertTrue(names.add(name), "'" + name + "' is declared twice");
            assertFalse(parameter.meaning().isBlank(), "'" + name + "' has no meaning");
            parameter
                    .defaultValue()
                    .ifPresent(value ->
                            assertTrue(parameter.accepts(value), "the default of '" + name + "' is out of range"));
        }
    }

    private void isDeclared(T plugin) {
        Registry declared = Registry.empty().discover(plugin.getClass().getClassLoader());
        assertTrue(
                declared.all(kind).stream().anyMatch(other -> other.getClass() == plugin.getClass()),
                plugin.getClass().getName() + " was not found through META-INF/services/" + kind.getName()
                        + "; failures: " + declared.failures());
    }

    private void hasOnlyFinalFields(T plugin) {
        for (Class<?> type = plugin.getClass(); type != null; type = type.getSuperclass()) {
            for (Field field : type.getDeclaredFields()) {
                assertTrue(
                        field.isSynthetic() || Modifier.isFinal(field.getModifiers()),
                        "one instance serves every fit at once, but '" + field.getName() + "' is not final");
            }
        }
    }
}
