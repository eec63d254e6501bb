package org.tagformula.benchmarks;

import java.util.List;
import org.openjdk.jmh.runner.RunnerException;
import org.tagformula.benchmarks.eval.EvalContender;
import org.tagformula.benchmarks.stream.StreamContender;

/** A ratio: our speed divided by that of the fastest of some peers. */
@SuppressWarnings("ImmutableEnumChecker") // Contenders are enum constants.
enum Row implements Named {
    EVAL_VS_SPEL(EvalContender.EVAL, EvalContender.SPEL),
    EVAL_VS_CEL(EvalContender.EVAL, EvalContender.CEL),
    EVAL_VS_BEST_INTERPRETER(
            EvalContender.EVAL,
            EvalContender.JEXL,
            EvalContender.MVEL,
            EvalContender.MVEL_VARIABLES,
            EvalContender.AVIATOR,
            EvalContender.AVIATOR_INTERPRETED),
    EVAL_VS_JAVA(EvalContender.EVAL, EvalContender.JAVA),
    EVAL_VS_COMPILED_SPEL(EvalContender.EVAL, EvalContender.COMPILED_SPEL),
    CORE_VS_LOOP(StreamContender.CORE, StreamContender.LOOP),
    DROOLS_VS_DRL(StreamContender.DROOLS, StreamContender.DRL),
    DROOLS_VS_ESPER(StreamContender.DROOLS, StreamContender.ESPER, StreamContender.ESPER_GROUPED);

    private final Contender ours;
    private final List<Contender> peers;

    Row(Contender ours, Contender... peers) {
        this.ours = ours;
        this.peers = List.of(peers);
    }

    Estimate measure(Speeds speeds) throws RunnerException {
        Estimate ourSpeed = speeds.of(ours);
        Estimate fastest = speeds.of(peers.get(0));
        for (Contender peer : peers) {
            if (speeds.of(peer).mean() > fastest.mean()) {
                fastest = speeds.of(peer);
            }
        }
        return ourSpeed.over(fastest);
    }
}
