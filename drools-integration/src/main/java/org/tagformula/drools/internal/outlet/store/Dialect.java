package org.tagformula.drools.internal.outlet.store;

import java.sql.Connection;
import java.sql.SQLException;

/**
 * The SQL in which databases differ.
 *
 * @param firstRows ends a sorted query so that it gives only {@code %d} rows
 */
record Dialect(String text, String bytes, String wholeNumber, String tableEnd, String firstRows) {
    static Dialect of(Connection connection) throws SQLException {
        String fetch = " OFFSET 0 ROWS FETCH NEXT %d ROWS ONLY";
        return switch (connection.getMetaData().getDatabaseProductName()) {
            case "PostgreSQL" -> new Dialect("VARCHAR", "BYTEA", "BIGINT", "", fetch);
            // The server's default engine may have no transactions.
            case "MySQL", "MariaDB" -> new Dialect("VARCHAR", "LONGBLOB", "BIGINT", " ENGINE=InnoDB", " LIMIT %d");
            // Its driver sends text as NVARCHAR, which cannot use an index of VARCHAR.
            case "Microsoft SQL Server" -> new Dialect("NVARCHAR", "VARBINARY(MAX)", "BIGINT", "", fetch);
            default -> new Dialect("VARCHAR", "BLOB", "NUMERIC(19)", "", fetch);
        };
    }

    String firstRows(int count) {
        return firstRows.replace("%d", Integer.toString(count));
    }
}
