package org.tagformula.cli.data;

/** A data file that cannot be read, or not without guessing. The message names the place, the cause and the fix. */
public final class DataException extends RuntimeException {
    public DataException(String message) {
        super(message);
    }

    public static DataException at(String file, long line, String cause) {
        return new DataException(file + ":" + line + ": " + cause);
    }
}
