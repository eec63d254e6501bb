package org.tagformula.core.internal.engine;

import org.jspecify.annotations.Nullable;
import org.tagformula.core.internal.program.Cell;
import org.tagformula.core.internal.program.Frame;

/** A signal that a program computes from other signals. */
abstract class Computation extends Signal {
    private int rank;
    Frame frame;
    boolean awake;
    boolean removed;

    /** Joins it to its inputs. If {@code nullnessOnly}, no change from one number to another matters to it. */
    Computation(Frame frame, boolean nullnessOnly) {
        this.frame = frame;
        int highest = 0;
        for (int i = 0; i < frame.cells().length; i++) {
            Signal input = (Signal) frame.cells()[i];
            highest = Math.max(highest, input.rank());
            input.addReader(
                    this,
                    nullnessOnly ? Double.POSITIVE_INFINITY : frame.program().threshold(i));
        }
        this.rank = highest + 1;
    }

    /** Brings it up to date; its inputs already are. */
    abstract void update(Timeline timeline);

    /** Tells whoever listens of the change, once the instant has settled. */
    abstract void publish();

    @Override
    final boolean isGone() {
        return removed;
    }

    @Override
    final int rank() {
        return rank;
    }

    /** Moves it after an input that has moved, and returns whether it was not there already. */
    final boolean rankAbove(Signal input) {
        boolean moves = !removed && rank <= input.rank();
        rank = moves ? input.rank() + 1 : rank;
        return moves;
    }

    /** Returns the signal that others read its result from. */
    Signal output() {
        return this;
    }

    @Override
    final void onDeadline(Timeline timeline) {
        timeline.wake(this);
    }

    @Override
    final void onUnread(Linker linker) {
        linker.unlink(this);
    }

    /** Returns the first error among the arguments of the temporal calls below it. */
    final @Nullable String troubleBelow() {
        for (Cell input : frame.cells()) {
            if (input instanceof Call call && call.has(TROUBLED)) {
                return call.argumentError != null ? call.argumentError : call.troubleBelow();
            }
        }
        return null;
    }
}
