package dev.polyad.grid.internal.net;

import java.io.IOException;

/** Why a link has ended. */
public final class LinkException extends IOException {
    private static final long serialVersionUID = 1L;

    /** The kinds of end. */
    public enum Kind {
        /** The process at {@link #party()} died, went silent or broke the protocol. */
        LOST,
        /** It cannot take the input or the job. */
        REFUSED,
        /** Its computation broke down. */
        FAILED,
        /** It has finished its job. */
        FINISHED
    }

    private final Kind kind;
    private final String party;

    /** The reason reads on from the party's name, as in "closed the connection". */
    public LinkException(Kind kind, String party, String reason) {
        super(reason);
        this.kind = kind;
        this.party = party;
    }

    /** What happened. */
    public Kind kind() {
        return kind;
    }

    /** The address of the process that it happened to, which may be a third one that the other end has lost. */
    public String party() {
        return party;
    }

    /** What the party did, in words. */
    public String reason() {
        return String.valueOf(getMessage());
    }
}
