package org.tagformula.console.internal.access;

import jakarta.servlet.http.HttpServletRequest;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.access.hierarchicalroles.NullRoleHierarchy;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.authentication.AuthenticationTrustResolverImpl;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextHolderStrategy;
import org.springframework.security.web.csrf.CsrfToken;
import org.tagformula.console.internal.http.Access;
import org.tagformula.console.internal.http.Refusal;

/** Admits the users whom the application has signed in, by their authorities. What its filter chain permits counts for nothing. */
public final class SpringSecurityAccess implements Access {
    private final List<String> viewers;
    private final List<String> operators;
    private final RoleHierarchy hierarchy;
    private final SecurityContextHolderStrategy contexts;

    public SpringSecurityAccess(List<String> viewers, List<String> operators, BeanFactory beans) {
        this.viewers = viewers;
        this.operators = operators;
        this.hierarchy = beans.getBeanProvider(RoleHierarchy.class).getIfUnique(NullRoleHierarchy::new);
        this.contexts = beans.getBeanProvider(SecurityContextHolderStrategy.class)
                .getIfUnique(SecurityContextHolder::getContextHolderStrategy);
    }

    @Override
    public Visitor admit(HttpServletRequest request) {
        Authentication user = contexts.getContext().getAuthentication();
        if (user == null) {
            throw Refusal.forbidden("The console needs a signed-in user, but no filter chain of Spring Security's signs"
                    + " anyone in at this path.");
        }
        if (!new AuthenticationTrustResolverImpl().isAuthenticated(user)) {
            // The filter chain answers this with its own way of signing in.
            throw new AccessDeniedException("The console needs a signed-in user.");
        }
        Set<String> held =
                AuthorityUtils.authorityListToSet(hierarchy.getReachableGrantedAuthorities(user.getAuthorities()));
        boolean operates = !Collections.disjoint(held, operators);
        if (!operates && Collections.disjoint(held, viewers)) {
            throw Refusal.forbidden(
                    "Viewing the console needs one of the authorities " + viewers + " or " + operators + ".");
        }
        return new Visitor(
                user.getName(),
                operates ? null : "Operating needs one of the authorities " + operators + ".",
                request.getAttribute(CsrfToken.class.getName()) instanceof CsrfToken csrf
                        ? new Csrf(csrf.getHeaderName(), csrf.getToken())
                        : null);
    }
}
