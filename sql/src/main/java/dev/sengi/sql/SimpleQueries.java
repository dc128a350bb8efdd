package dev.sengi.sql;

import dev.sengi.sql.syntax.LiftedLiterals;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Spares a served session from parsing and planning a simple query that it has seen before, either word for word or with
 * other literals. The second holds only for a {@linkplain PointStatement statement whose plan cannot depend on them}.
 */
public final class SimpleQueries {
    private final SqlSession session;
    private final RecentTexts<String, SimpleQuery> exact = new RecentTexts<>();
    private final RecentTexts<String, Template> templates = new RecentTexts<>();

    /** What is known of the texts that differ only in their literals. */
    private static final class Template {
        boolean examined;

        @Nullable
        PointStatement statement;
    }

    public SimpleQueries(SqlSession session) {
        this.session = session;
    }

    public SimpleQuery get(String text) {
        if (text.length() > RecentTexts.MAX_TEXT_CHARS) return SimpleQuery.parse(session, text);
        SimpleQuery query = exact.get(text);
        if (query == null && session.status() != SqlSession.Status.FAILED) query = fromTemplate(text);
        if (query != null) return query;
        query = SimpleQuery.parse(session, text);
        exact.put(text, query, text.length());
        return query;
    }

    private @Nullable SimpleQuery fromTemplate(String text) {
        LiftedLiterals lifted = LiftedLiterals.of(text);
        if (lifted == null) return null;
        Template template = templates.get(lifted.key());
        if (template == null) {
            templates.put(lifted.key(), new Template(), text.length());
            return null;
        }
        if (template.examined && template.statement == null) return null;
        return session.call(null, text, () -> {
                    if (template.statement == null || !template.statement.isCurrent()) {
                        template.statement = PointStatement.of(session, lifted);
                        template.examined = true;
                    }
                    return Optional.ofNullable(template.statement).map(point -> point.with(lifted, text));
                })
                .orElse(null);
    }
}
