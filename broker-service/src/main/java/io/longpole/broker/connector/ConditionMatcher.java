package io.longpole.broker.connector;

import com.fasterxml.jackson.databind.JsonNode;
import io.longpole.input.settings.ResponseCondition;
import io.longpole.input.settings.ResponseCondition.Category;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Tests a reply against a resource's conditions. */
final class ConditionMatcher {
    private final Map<Category, List<ResponseCondition>> conditions;

    /** A condition that holds. */
    record Match(Category category, ResponseCondition condition) {}

    ConditionMatcher(Map<Category, List<ResponseCondition>> conditions) {
        this.conditions = conditions;
    }

    /** The first that holds, in the order of the categories. */
    Optional<Match> match(int status, JsonNode body) {
        for (Map.Entry<Category, List<ResponseCondition>> listed : conditions.entrySet()) {
            for (ResponseCondition condition : listed.getValue()) {
                if ((status == 200 || testsOtherStatuses(listed.getKey(), condition))
                        && condition.clauses().stream().allMatch(clause -> holds(clause, status, body))) {
                    return Optional.of(new Match(listed.getKey(), condition));
                }
            }
        }
        return Optional.empty();
    }

    /**
     * Every error reply has an error field and lacks results. So a condition that says no more than that would blame the
     * resource for a bad query, or take an outage for an empty answer.
     */
    private static boolean testsOtherStatuses(Category category, ResponseCondition condition) {
        return condition.namesStatus()
                || switch (category) {
                    case OUT_OF_CREDIT, LIMITED -> condition.clauses().stream().anyMatch(clause -> !clause.isNegated());
                    case REFUSED ->
                        condition.clauses().stream()
                                .anyMatch(clause ->
                                        !clause.isNegated() && !clause.value().isEmpty());
                    case ERROR, PARTIAL, EMPTY -> false;
                };
    }

    private static boolean holds(ResponseCondition.Clause clause, int status, JsonNode body) {
        if (clause.testsStatus()) {
            return clause.isNegated()
                    != Integer.toString(status).startsWith(clause.value().replace("x", ""));
        }
        JsonNode found = body.at(clause.subject());
        return clause.isNegated()
                != (clause.value().isEmpty()
                        ? isSomething(found)
                        : found.asText().equals(clause.value()));
    }

    private static boolean isSomething(JsonNode value) {
        return switch (value.getNodeType()) {
            case BOOLEAN -> value.booleanValue();
            case NUMBER -> value.decimalValue().signum() != 0;
            case STRING -> !value.textValue().isEmpty();
            default -> !value.isEmpty();
        };
    }
}
