package org.tagformula.spring;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;

/** An SMTP server on loopback that gives one reply to the lines which start in a given way, and agrees to all else. */
final class ScriptedMailServer implements AutoCloseable {
    private final ServerSocket socket = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final String command;
    private final String reply;

    ScriptedMailServer(String command, String reply) throws IOException {
        this.command = command;
        this.reply = reply;
        Thread thread = new Thread(() -> {
            while (!socket.isClosed()) {
                serveOne();
            }
        });
        thread.setDaemon(true);
        thread.start();
    }

    private void serveOne() {
        try (Socket client = socket.accept()) {
            BufferedReader in =
                    new BufferedReader(new InputStreamReader(client.getInputStream(), StandardCharsets.UTF_8));
            PrintStream out = new PrintStream(client.getOutputStream(), true, StandardCharsets.UTF_8);
            out.print("220 ready\r\n");
            boolean inData = false;
            for (String line = in.readLine(); line != null; line = in.readLine()) {
                if (!inData || line.equals(".")) {
                    inData = line.equals("DATA");
                    out.print((line.startsWith(command) ? reply : inData ? "354 go on" : "250 ok") + "\r\n");
                }
            }
        } catch (IOException e) {
            // The client or the test has hung up.
        }
    }

    int port() {
        return socket.getLocalPort();
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
