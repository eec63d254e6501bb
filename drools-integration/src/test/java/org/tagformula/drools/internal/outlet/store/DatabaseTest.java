package org.tagformula.drools.internal.outlet.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;

/** The stores' tests on real databases are in {@code reliability-tests}. */
class DatabaseTest {
    private static <T> T fake(Class<T> type, InvocationHandler handler) {
        return type.cast(Proxy.newProxyInstance(DatabaseTest.class.getClassLoader(), new Class<?>[] {type}, handler));
    }

    @Test
    void aConnectionThatComesTooLateIsClosedUnused() {
        CompletableFuture<Connection> connection = new CompletableFuture<>();
        Database database = new Database(fake(DataSource.class, (proxy, method, arguments) -> connection.join()), 1);
        List<String> calls = new CopyOnWriteArrayList<>();

        assertThatThrownBy(() -> database.transact(late -> calls.add("work")))
                .isInstanceOf(IOException.class)
                .hasMessage("the database gave no connection in 1 s");
        connection.complete(fake(Connection.class, (proxy, method, arguments) -> calls.add(method.getName())));
        await().untilAsserted(() -> assertThat(calls).containsExactly("close"));
    }
}
