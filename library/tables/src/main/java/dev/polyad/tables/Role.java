package dev.polyad.tables;

/** What a column of a table of samples holds. */
enum Role {
    VALUE("values"),
    DATE("the date"),
    TIME("the time of day"),
    YEAR("the year"),
    MONTH("the month"),
    DAY("the day"),
    MINUTE("the minute"),
    SITE("the site"),
    ID("an identifier"),
    REMARK("remarks");

    final String words;

    Role(String words) {
        this.words = words;
    }

    boolean isPartOfDate() {
        return this != VALUE && this != SITE && this != ID && this != REMARK;
    }
}
