package org.tagformula.spring.internal.channels;

import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationListener;
import org.springframework.context.event.ContextClosedEvent;
import org.tagformula.core.internal.Spelling;
import org.tagformula.drools.Condition;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.Rulebase;
import org.tagformula.drools.internal.session.Session;
import org.tagformula.spring.internal.Monitored;
import org.tagformula.spring.internal.SetupException;
import org.tagformula.spring.internal.rules.RuleSource;

/**
 * Ties the channels to the running rules, which are made after them. A channel that names a condition which the rules
 * lack would never be told of it: that stops start-up, and after a reload it shows in health.
 */
final class RunningChannels implements SmartInitializingSingleton, ApplicationListener<ContextClosedEvent>, Monitored {
    private final ApplicationContext context;
    private volatile List<ConfiguredChannel> channels = List.of();
    private volatile @Nullable Supplier<Set<String>> conditionNames;

    RunningChannels(ApplicationContext context) {
        this.context = context;
    }

    @Override
    public void afterSingletonsInstantiated() {
        channels = List.copyOf(context.getBeansOfType(ConfiguredChannel.class).values());
        if (channels.isEmpty()) {
            return;
        }
        FormulaSession session = context.getBeanProvider(FormulaSession.class).getIfUnique();
        if (session != null) {
            channels.forEach(channel -> channel.showWorkingIn(new WorkingTag(session, channel.channelName())));
        }
        if (channels.stream().anyMatch(channel -> !channel.filter().conditions().isEmpty())) {
            conditionNames = conditionNamesOf(session);
            SetupException unknown = unknownCondition();
            if (unknown != null) {
                throw unknown;
            }
        }
    }

    private Supplier<Set<String>> conditionNamesOf(@Nullable FormulaSession session) {
        if (session instanceof Session running) {
            return running::conditionNames;
        }
        // On Kafka the rules do not change while the application runs.
        Set<String> fixed = context
                .getBeanProvider(Rulebase.class)
                .getIfAvailable(context.getBean(RuleSource.class)::load)
                .conditions()
                .conditions()
                .stream()
                .map(Condition::name)
                .collect(Collectors.toSet());
        return () -> fixed;
    }

    private @Nullable SetupException unknownCondition() {
        Supplier<Set<String>> current = conditionNames;
        if (current == null) {
            return null;
        }
        Set<String> known = current.get();
        for (ConfiguredChannel channel : channels) {
            for (String name : new TreeSet<>(channel.filter().conditions())) {
                if (!known.contains(name)) {
                    String fix = Spelling.nearest(name, known)
                            .map(meant -> "Did you mean " + meant + "?")
                            .orElse("Define it, or take it out of the list.");
                    return channel.settings()
                            .fault("conditions", "has \"" + name + "\", but there is no such condition", fix);
                }
            }
        }
        return null;
    }

    @Override
    public String name() {
        return "channels";
    }

    @Override
    public @Nullable String problem() {
        SetupException unknown = unknownCondition();
        return unknown == null ? null : unknown.getMessage();
    }

    @Override
    public void onApplicationEvent(ContextClosedEvent event) {
        if (event.getApplicationContext().equals(context)) {
            channels.forEach(ConfiguredChannel::beginClosing);
        }
    }

    @Override
    public boolean supportsAsyncExecution() {
        return false;
    }
}
