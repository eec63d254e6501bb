package org.tagformula.kafka;

/** An input record's command. */
record KeyedCommand(int source, long offset, long due, Command command) implements TaskInput {
    @Override
    public int part() {
        return 0;
    }
}
