package io.longpole.broker.connector;

import com.fasterxml.jackson.databind.JsonNode;
import io.longpole.input.settings.Sign;
import io.longpole.input.settings.Sign.Verdict;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Tests a reply against a resource's conditions. */
final class Signs {
    private final Map<Verdict, List<Sign>> signs;

    /** A condition that holds. */
    record Match(Verdict verdict, Sign sign) {}

    Signs(Map<Verdict, List<Sign>> signs) {
        this.signs = signs;
    }

    /** The first that holds, in the order of the verdicts. */
    Optional<Match> match(int status, JsonNode body) {
        for (Map.Entry<Verdict, List<Sign>> listed : signs.entrySet()) {
            for (Sign sign : listed.getValue()) {
                if ((status == 200 || testsOtherStatuses(listed.getKey(), sign))
                        && sign.clauses().stream().allMatch(clause -> holds(clause, status, body))) {
                    return Optional.of(new Match(listed.getKey(), sign));
                }
            }
        }
        return Optional.empty();
    }

    /**
     * Every error reply has an error field and lacks results. So a condition that says no more than that would blame the
     * resource for a bad query, or take an outage for an empty answer.
     */
    private static boolean testsOtherStatuses(Verdict verdict, Sign sign) {
        return sign.namesStatus()
                || switch (verdict) {
                    case OUT_OF_CREDIT, LIMITED -> sign.clauses().stream().anyMatch(clause -> !clause.isNegated());
                    case REFUSED ->
                        sign.clauses().stream()
                                .anyMatch(clause ->
                                        !clause.isNegated() && !clause.value().isEmpty());
                    case ERROR, PARTIAL, EMPTY -> false;
                };
    }

    private static boolean holds(Sign.Clause clause, int status, JsonNode body) {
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
