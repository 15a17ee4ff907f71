package dev.polyad;

/** A plugin broke its contract, or the computation broke down. The message names the plugin and what it did. */
public class PluginException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** Reports a failure. */
    public PluginException(String message) {
        super(message);
    }

    /** Reports a failure with its cause. */
    public PluginException(String message, Throwable cause) {
        super(message, cause);
    }
}
