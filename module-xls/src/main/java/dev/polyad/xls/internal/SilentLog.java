package dev.polyad.xls.internal;

import java.lang.reflect.Proxy;
import org.apache.logging.log4j.LogBuilder;
import org.apache.logging.log4j.Logger;

/** Takes the place of POI's source of loggers in the shaded jar, where Log4j would complain on standard error that it has no back end. */
public final class SilentLog {
    private SilentLog() {}

    /** A logger that is off at every level. */
    public static Logger getLogger(Class<?> user) {
        return (Logger) Proxy.newProxyInstance(
                user.getClassLoader(),
                new Class<?>[] {Logger.class},
                (logger, method, arguments) -> method.getReturnType() == LogBuilder.class
                        ? LogBuilder.NOOP
                        : method.getReturnType() == boolean.class ? Boolean.FALSE : null);
    }
}
