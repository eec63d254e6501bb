package org.tagformula.spring.expression;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.expression.AccessException;
import org.springframework.expression.EvaluationContext;
import org.springframework.expression.PropertyAccessor;
import org.springframework.expression.spel.support.DataBindingPropertyAccessor;
import org.springframework.expression.spel.support.SimpleEvaluationContext;
import org.springframework.messaging.Message;
import org.springframework.util.ClassUtils;
import org.tagformula.core.Values;

/** Reads a tag from an expression's root object. */
final class RootTags {
    private static final boolean MESSAGING =
            ClassUtils.isPresent("org.springframework.messaging.Message", RootTags.class.getClassLoader());
    private static final PropertyAccessor PROPERTIES = DataBindingPropertyAccessor.forReadOnlyAccess();
    static final EvaluationContext CONTEXT =
            SimpleEvaluationContext.forReadOnlyDataBinding().build();

    private RootTags() {}

    /** A map may lack a tag, which is then null. A class that lacks it always will, so that is an error. */
    static @Nullable Object read(@Nullable Object root, String tag) throws AccessException {
        Object holder = MESSAGING ? Messages.holderOf(root, tag) : root;
        if (holder == null) {
            return null;
        }
        if (holder instanceof Map<?, ?> map) {
            return map.get(tag);
        }
        if (!has(holder, tag)) {
            throw new AccessException(
                    holder.getClass().getTypeName() + " is no map, and has no property " + Values.toLiteral(tag));
        }
        return PROPERTIES.read(CONTEXT, holder, tag).getValue();
    }

    private static boolean has(Object holder, String tag) throws AccessException {
        return holder instanceof Map<?, ?> map
                ? map.containsKey(tag)
                : !tag.isEmpty() && PROPERTIES.canRead(CONTEXT, holder, tag);
    }

    /** Apart, so that it is loaded only if spring-messaging is there. */
    private static final class Messages {
        static @Nullable Object holderOf(@Nullable Object root, String tag) throws AccessException {
            if (!(root instanceof Message<?> message)) {
                return root;
            }
            return !has(message.getPayload(), tag) && message.getHeaders().containsKey(tag)
                    ? message.getHeaders()
                    : message.getPayload();
        }
    }
}
