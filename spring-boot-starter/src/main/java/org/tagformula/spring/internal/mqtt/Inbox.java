package org.tagformula.spring.internal.mqtt;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;

/**
 * Messages that wait for the session, in order of arrival. The client's own queues would let QoS 1 overtake QoS 0, and
 * drop the latter uncounted. The broker limits what is unacknowledged, so only QoS 0 needs a bound here.
 */
final class Inbox {
    private static final long MOST_BYTES = 32L << 20;
    private static final int BYTES_OF_AN_EMPTY_MESSAGE = 300;

    private record Entry(long number, Message message) {
        long bytes() {
            return BYTES_OF_AN_EMPTY_MESSAGE + 2L * message.topic().length() + message.payload().length;
        }
    }

    private final Queue<Entry> assured = new ArrayDeque<>();
    private final Queue<Entry> droppable = new ArrayDeque<>();
    private final Runnable onDrop;
    private long arrivals;
    private long droppableBytes;

    Inbox(Runnable onDrop) {
        this.onDrop = onDrop;
    }

    synchronized void add(Message message) {
        Entry entry = new Entry(arrivals++, message);
        if (!message.isAssured()) {
            droppable.add(entry);
            droppableBytes += entry.bytes();
        } else {
            assured.add(entry);
        }
        while (droppableBytes > MOST_BYTES) {
            removeDroppable();
            onDrop.run();
        }
        notifyAll();
    }

    /** Returns the oldest messages, up to a number. There are none if none comes in about that time. */
    @SuppressWarnings("WaitNotInLoop") // The caller asks again.
    synchronized List<Message> take(int most, long millis) throws InterruptedException {
        if (isEmpty()) {
            wait(millis);
        }
        List<Message> taken = new ArrayList<>();
        while (!isEmpty() && taken.size() < most) {
            taken.add(
                    firstNumber(droppable) < firstNumber(assured)
                            ? removeDroppable()
                            : assured.remove().message());
        }
        return taken;
    }

    private boolean isEmpty() {
        return assured.isEmpty() && droppable.isEmpty();
    }

    private Message removeDroppable() {
        Entry oldest = droppable.remove();
        droppableBytes -= oldest.bytes();
        return oldest.message();
    }

    private static long firstNumber(Queue<Entry> queue) {
        return queue.isEmpty() ? Long.MAX_VALUE : queue.element().number();
    }
}
