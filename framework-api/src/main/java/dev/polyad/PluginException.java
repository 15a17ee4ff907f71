package dev.polyad;

/**
 * A plugin broke its contract, or the computation broke down. The message names the plugin and what it did.
 *
 * @since 1.0
 */
public class PluginException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /**
     * Reports a failure.
     *
     * @param message names the plugin and what it did
     */
    public PluginException(String message) {
        super(message);
    }

    /**
     * Reports a failure with its cause.
     *
     * @param message names the plugin and what it did; that of {@code cause} is not added
     * @param cause what the plugin threw
     */
    public PluginException(String message, Throwable cause) {
        super(message, cause);
    }
}
