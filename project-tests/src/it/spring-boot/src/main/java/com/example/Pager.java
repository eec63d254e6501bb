package com.example;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Component;
import org.tagformula.drools.NotificationEvent;

@Component
public class Pager {
    private final List<String> pages = new CopyOnWriteArrayList<>();

    @EventListener
    void page(NotificationEvent event) {
        if (event.isRaised()) {
            add(event.message());
        }
    }

    public void add(String text) {
        pages.add(text);
    }

    List<String> pages() {
        return List.copyOf(pages);
    }
}
